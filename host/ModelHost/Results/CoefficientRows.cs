using System.Text.RegularExpressions;
using ModelHost.Numerics;
using ModelHost.Tables;
using ModelHost.Transforms;

namespace ModelHost.Results;

/// <summary>The rows of coefficients.csv, with their intervals, and with thresholds in the data's own units.</summary>
internal static class CoefficientRows
{
    public static IEnumerable<CoefficientRow> Of(
        RowKey key, Equation equation, Sample rows, TransformChain transforms)
    {
        foreach (Coefficient coefficient in equation.Coefficients)
        {
            double? margin = Tails.Margin95(coefficient, rows.Count - equation.DegreesOfFreedom);
            double? low = coefficient.Interval95?.From ?? coefficient.Estimate - margin;
            double? high = coefficient.Interval95?.To ?? coefficient.Estimate + margin;
            int? target = coefficient.ThresholdOf is { } term ? LaggedTarget(term, rows.Data) : null;
            double? Original(double? value) => target is int column ? transforms.Undo(column, value) : null;

            yield return new CoefficientRow
            {
                Key = key,
                Regime = coefficient.Regime,
                Term = coefficient.Term,
                Estimate = coefficient.Estimate,
                StdError = coefficient.StandardError,
                StdErrorRobust = coefficient.RobustError?.Value,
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
