using ModelHost.Numerics;

namespace ModelHost.Fitters.Neural;

/// <summary>Adds Output times the sigmoid of Bias + Weights' x to the mean, where x holds the terms.</summary>
internal sealed record HiddenUnit(double Output, double Bias, double[] Weights)
{
    public void Activate(IReadOnlyList<ReadOnlyMemory<double>> inputs, Span<double> activations)
    {
        activations.Fill(Bias);
        for (int j = 0; j < Weights.Length; j++)
        {
            Vectors.AddScaled(activations, Weights[j], inputs[j].Span);
        }

        Sigmoid.Apply(activations);
    }
}

/// <summary>One target's network. An average of networks is itself one, with all their units.</summary>
internal sealed record Network(LinearForm Skip, IReadOnlyList<HiddenUnit> Units);

internal sealed record NeuralPredictor(IReadOnlyList<Network> Networks) : IPredictor
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        (LinearForm skip, IReadOnlyList<HiddenUnit> units) = Networks[target];
        skip.Evaluate(histories, means);
        ReadOnlyMemory<double>[] inputs = [.. skip.Terms.Select(term => term.Evaluate(histories))];
        double[] activations = new double[means.Length];
        foreach (HiddenUnit unit in units)
        {
            unit.Activate(inputs, activations);
            Vectors.AddScaled(means, unit.Output, activations);
        }
    }
}
