using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MathNet.Numerics.Distributions;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

public sealed record RecentOptions : PluginOptions
{
    [Description("How many of the latest values to draw from.")]
    [Range(1, 10_000)]
    public int Window { get; init; } = 24;
}

/// <summary>The series' own recent distribution, which is hard to beat on intermittent demand.</summary>
[Fitter("recent", "Draws each future value from the latest values of the series.")]
public sealed class RecentFitter(RecentOptions options) : IFitter, IIgnoresKeys
{
    public DataNeeds Needs(Specification specification) => new(Memory: 1, Rows: 1);

    public FittedModel Fit(Design design, FitContext context)
    {
        // The first row has nothing before it to draw from.
        int[] rows = [.. Sample.Complete(design.Data, []).Require(2).Rows[1..]];
        var sample = new Sample(design.Data, rows);
        var predictor = new RecentValues(options.Window);
        ReadOnlyMemory<double> Errors(int target)
        {
            double[] errors = sample.Response(target).ToArray(), means = new double[rows.Length];
            predictor.Predict(sample, target, means);
            Vectors.AddScaled(errors, -1, means);
            return errors;
        }

        ReadOnlyMemory<double>[] residuals = [.. Enumerable.Range(0, design.Data.TargetCount).Select(Errors)];
        return new FittedModel(
            predictor,
            new Residuals(sample, residuals) { Shocks = Array.ConvertAll(residuals, NormalScores) },
            () => [.. residuals.Select(_ => new Equation { DegreesOfFreedom = 0 })])
        {
            DegreesOfFreedomOf = _ => 0,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<RecentValues>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        ModelKeys.Order | ModelKeys.Terms | ModelKeys.Intercept | ModelKeys.Smoother | ModelKeys.Selector;

    // The normal quantiles at the errors' ranks, which keep the dependence between targets.
    private static ReadOnlyMemory<double> NormalScores(ReadOnlyMemory<double> errors)
    {
        double[] scores = new double[errors.Length];
        foreach ((int rank, int row) in SortOrder.Of(errors.Span).Index())
        {
            scores[row] = Normal.InvCDF(0, 1, (rank + 0.5) / scores.Length);
        }

        return scores;
    }
}
