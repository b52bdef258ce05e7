using ModelHost.Numerics;

namespace ModelHost.Fitters.Neural;

/// <summary>
/// Trains one hidden layer by minimising (n - w) log RSS + decay |weights|², for a network of w parameters. At the
/// minimum this is ordinary weight decay, scaled by the network's own estimate of the noise's variance. The skip is
/// not penalised, and is solved exactly at each step (variable projection: Golub and Pereyra 1973).
/// </summary>
/// <param name="inputs">The terms.</param>
/// <param name="response">The linear model's residuals, with a variance of 1.</param>
/// <param name="options">The size and the decay.</param>
internal sealed class NetworkTraining(NetworkInputs inputs, double[] response, NeuralOptions options)
{
    // The weights lie unit by unit: the output's, the bias, and one for each input.
    private readonly int width = inputs.Terms.Count + 2;
    private readonly int spareRows = response.Length - ParameterCount(inputs.Terms.Count, options.Hidden);
    private readonly double[][] activations =
        [.. Enumerable.Range(0, options.Hidden).Select(_ => new double[response.Length])];

    private readonly double[] residuals = new double[response.Length], slopes = new double[response.Length];

    public static int ParameterCount(int inputs, int hidden) => hidden * (inputs + 2) + inputs + 1;

    /// <summary>Trains from random weights, which give each unit's argument a variance of about 1.</summary>
    public double[] Run(RandomSource random, CancellationToken cancellation)
    {
        double[] start = new double[options.Hidden * width];
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = random.NextNormal() / (i % width < 2 ? 1 : Math.Sqrt(inputs.Terms.Count));
        }

        double Penalized(double[] weights, double[] gradient)
        {
            cancellation.ThrowIfCancellationRequested();
            return Objective(weights, gradient);
        }

        return Minimizer.Descend(Penalized, start, maxSteps: options.Steps).Point;
    }

    public static IEnumerable<HiddenUnit> Units(double[] weights, int hidden) =>
        weights.Chunk(weights.Length / hidden).Select(own => new HiddenUnit(own[0], own[1], own[2..]));

    /// <summary>The penalised criterion, and its gradient by back-propagation.</summary>
    public double Objective(double[] weights, double[] gradient)
    {
        double sumOfSquares = Propagate(weights), factor = -2 * spareRows / sumOfSquares;
        for (int unit = 0; unit < options.Hidden; unit++)
        {
            int first = unit * width;
            residuals.CopyTo(slopes, 0);
            Sigmoid.ApplySlopes(activations[unit], slopes);
            gradient[first] = factor * Vectors.Dot(residuals, activations[unit]);
            gradient[first + 1] = factor * weights[first] * Vectors.Sum(slopes);
            for (int j = 0; j < inputs.Terms.Count; j++)
            {
                gradient[first + 2 + j] = factor * weights[first] * Vectors.Dot(slopes, inputs.Standardized[j].Span);
            }
        }

        Vectors.AddScaled(gradient, 2 * options.Decay, weights);
        return spareRows * Math.Log(sumOfSquares) + options.Decay * Vectors.SumOfSquares(weights);
    }

    /// <summary>The hidden layer's effective number of parameters: the trace of its linearised hat matrix.</summary>
    public double EffectiveParameters(double[] weights)
    {
        double ridge = options.Decay * Propagate(weights) / spareRows;
        List<double[]> jacobian = [];
        for (int unit = 0; unit < options.Hidden; unit++)
        {
            double[] ofBias = [.. Enumerable.Repeat(weights[unit * width], response.Length)];
            Sigmoid.ApplySlopes(activations[unit], ofBias);
            jacobian.AddRange([.. activations[unit]], ofBias);
            foreach (ReadOnlyMemory<double> input in inputs.Standardized)
            {
                jacobian.Add(new double[response.Length]);
                Vectors.Multiply(ofBias, input.Span, jacobian[^1]);
            }
        }

        int size = jacobian.Count;
        double[] curvature = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            inputs.RemoveLinearPart(jacobian[i]);
            for (int j = 0; j <= i; j++)
            {
                curvature[i * size + j] = Vectors.Dot(jacobian[i], jacobian[j]) + (i == j ? ridge : 0);
            }
        }

        Cholesky factor = Cholesky.Of(curvature, size);
        double[] inverse = factor.Inverse();
        return factor.Rank - ridge * Enumerable.Range(0, size).Sum(i => inverse[i * size + i]);
    }

    // Fills the activations and the residuals, and gives the residual sum of squares.
    private double Propagate(double[] weights)
    {
        response.CopyTo(residuals, 0);
        foreach ((int index, HiddenUnit unit) in Units(weights, options.Hidden).Index())
        {
            unit.Activate(inputs.Standardized, activations[index]);
            Vectors.AddScaled(residuals, -unit.Output, activations[index]);
        }

        inputs.RemoveLinearPart(residuals);

        // A target of a few distinct values can be fitted exactly, and the log must stay finite.
        return Vectors.SumOfSquares(residuals) + 1e-12 * residuals.Length;
    }
}
