using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using ModelHost.Tables;
using ModelHost.Transforms;

namespace ModelHost.Results;

/// <summary>The rows of coefficients.csv, with their intervals, and with thresholds in the data's own units.</summary>
internal static class CoefficientRows
{
    // Beyond this Student's quantile is the normal one to five digits, and is slow to find.
    private const double ManyDegreesOfFreedom = 100_000;

    public static IEnumerable<CoefficientRow> Of(
        RowKey key, Equation equation, Sample rows, TransformChain transforms)
    {
        double spare = rows.Count - equation.DegreesOfFreedom;
        double quantile = StudentT.InvCDF(0, 1, Math.Clamp(spare, 1, ManyDegreesOfFreedom), 0.975);
        foreach (Coefficient coefficient in equation.Coefficients)
        {
            double? low = coefficient.Interval95?.From ?? coefficient.Estimate - quantile * coefficient.StandardError;
            double? high = coefficient.Interval95?.To ?? coefficient.Estimate + quantile * coefficient.StandardError;
            int? target = coefficient.ThresholdOf is { } term ? LaggedTarget(term, rows.Data) : null;
            double? Original(double? value) => target is int column ? transforms.Undo(column, value) : null;

            yield return new CoefficientRow
            {
                Key = key,
                Regime = coefficient.Regime,
                Term = coefficient.Term,
                Estimate = coefficient.Estimate,
                StdError = coefficient.StandardError,
                Lo95 = low,
                Hi95 = high,
                ThresholdOf = coefficient.ThresholdOf ?? "",
                Original = Original(coefficient.Estimate),
                OriginalLo95 = Original(low),
                OriginalHi95 = Original(high),
            };
        }
    }

    // The target of which a term is a plain lag. Any other term has no units of the data's.
    private static int? LaggedTarget(string term, Frame data) => Enumerable.Range(0, data.TargetCount)
        .Where(target => Regex.IsMatch(
            term, $@"^{Regex.Escape(Term.Of(data.Names[target], new Lag(target, 0)).Name)}\(-\d+\)$"))
        .Cast<int?>()
        .FirstOrDefault();
}
