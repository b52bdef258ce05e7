using MathNet.Numerics.Distributions;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>What a fit with a family knows of one target, beside its linear predictor.</summary>
/// <param name="Parameter">The family's parameter.</param>
/// <param name="Low">The least value that was fitted.</param>
/// <param name="High">The greatest.</param>
/// <param name="Correlations">Those of its quantile residuals with each target's.</param>
internal sealed record FamilyTarget(double Parameter, double Low, double High, IReadOnlyList<double> Correlations);

/// <summary>
/// A linear predictor under a family. Its shocks are standard normal, and each gives the family's quantile at the same
/// level. So whatever forecaster supplies them, the paths are draws from the family.
/// </summary>
/// <param name="linear">Gives the linear predictor, with any offset.</param>
/// <param name="family">The family.</param>
/// <param name="targets">One for each target.</param>
internal sealed class FamilyPredictor(IPredictor linear, CheckedFamily family, IReadOnlyList<FamilyTarget> targets)
    : INoisePredictor
{
    /// <summary>A level is kept this far from 0 and 1, where a quantile is infinite.</summary>
    public const double LeastTail = 1e-12;

    public IPredictor Linear => linear;

    public CheckedFamily Family => family;

    public IReadOnlyList<FamilyTarget> Targets => targets;

    /// <summary>Per target, the shocks for forecasters to resample.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Shocks =>
        field ??= NormalScores.Correlated([.. targets.SelectMany(target => target.Correlations)], targets.Count);

    public void Predict(Histories histories, int target, Span<double> means)
    {
        linear.Predict(histories, target, means);
        LinkFunction link = family.Link;
        foreach (ref double value in means)
        {
            value = link.Mean(value);
        }
    }

    public void Respond(Histories histories, int target, ReadOnlySpan<double> shocks, Span<double> values)
    {
        Predict(histories, target, values);
        double parameter = targets[target].Parameter;
        for (int path = 0; path < values.Length; path++)
        {
            double level = Math.Clamp(Normal.CDF(0, 1, shocks[path]), LeastTail, 1 - LeastTail);
            values[path] = family.Quantile(level, values[path], parameter);
        }
    }

    /// <summary>
    /// Per target, the range of the fitted values and of the latest rows, to which lags are held. A count cannot run
    /// away downwards, and so is free to fall.
    /// </summary>
    /// <exception cref="ModelException">The family does not allow one of the latest values.</exception>
    public Interval[] LagRanges(Frame latest) => family.FindFault(latest) is (_, string fault)
        ? throw new ModelException(fault)
        :
        [
            .. targets.Select((fitted, target) => new Interval(
                family.IsDiscrete ? double.MinValue : latest[target].ToArray().Aggregate(fitted.Low, double.MinNumber),
                latest[target].ToArray().Aggregate(fitted.High, double.MaxNumber))),
        ];
}
