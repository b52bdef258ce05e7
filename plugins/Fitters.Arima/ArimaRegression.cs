using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>A regression on known inputs whose errors follow an ARIMA model.</summary>
/// <param name="Effects">Per target, the regression.</param>
/// <param name="Errors">Per target, the model of what the regression leaves.</param>
internal sealed record ArimaRegression(IReadOnlyList<LinearForm> Effects, IReadOnlyList<ArimaFilter> Errors)
    : IFilteringPredictor
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        if (histories is not Sample sample)
        {
            throw new InvalidOperationException("A filter must absorb the past before it forecasts.");
        }

        double[] errors = Errors[target].Predictions(Unexplained(sample.Data, target), ahead: 0);
        Effects[target].Evaluate(sample, means);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] += errors[sample.Rows[i]];
        }
    }

    public IPredictor Filter(Frame past)
    {
        var errors = new Frame(
            [.. past.Names.Take(past.TargetCount)],
            past.TargetCount,
            [.. Enumerable.Range(0, past.TargetCount).Select(target => Unexplained(past, target))]);
        return new InputContinuation(this, new LinearFilterPredictor<ArimaFilter>(Errors).Filter(errors));
    }

    /// <summary>A target less its regression, which is missing wherever an input is.</summary>
    public double[] Unexplained(Frame data, int target)
    {
        Sample complete = Sample.Complete(data, Effects[target].Terms);
        double[] effects = new double[complete.Count], errors = complete.Response(target).ToArray();
        Effects[target].Evaluate(complete, effects);
        Vectors.AddScaled(errors, -1, effects);
        return complete.Scatter(errors);
    }

    // The errors' predictor reads a path's values, which include the effects. It is linear in them, so their part is
    // taken out afterwards. Batches of paths may have different inputs, so each keeps its own effects, step by step.
    private sealed class InputContinuation(ArimaRegression model, IPredictor errors) : IPredictor
    {
        private readonly ConditionalWeakTable<Histories, PathEffects[]> batches = [];

        public void Predict(Histories histories, int target, Span<double> means)
        {
            int step = histories.Step;
            PathEffects own =
                batches.GetValue(histories, _ => [.. model.Errors.Select(_ => new PathEffects())])[target];
            if (own.Steps.Count < step)
            {
                own.Steps.Add(new double[histories.Count]);
                own.Weights = own.Weights.Length < step ? model.Errors[target].LagWeights(4 * step) : own.Weights;
            }

            model.Effects[target].Evaluate(histories, own.Steps[^1]);
            errors.Predict(histories, target, means);
            Vectors.AddScaled(means, 1, own.Steps[^1]);
            for (int lag = 1; lag < step; lag++)
            {
                Vectors.AddScaled(means, -own.Weights[lag - 1], own.Steps[^(lag + 1)]);
            }
        }
    }

    private sealed class PathEffects
    {
        /// <summary>The regression's value in each path, at each step so far.</summary>
        public List<double[]> Steps { get; } = [];

        /// <summary>The errors' <see cref="ArimaFilter.LagWeights"/>, for at least as many steps.</summary>
        public double[] Weights { get; set; } = [];
    }
}
