using ModelHost.Tables;
using ModelHost.Transforms;

namespace ModelHost.Results;

/// <summary>Records the scale of a fit or of the tests, which an automatic transform may have chosen.</summary>
internal static class TransformRows
{
    public static IEnumerable<DiagnosticRow> Of(string series, string model, Frame data, TransformChain chain) =>
        from target in Enumerable.Range(0, chain.Steps.Count > 0 ? data.TargetCount : 0)
        let steps = string.Join(", ", chain.Applied(target))
        select new DiagnosticRow
        {
            Key = new RowKey(series, model, data.Names[target]),
            Check = DiagnosticRow.Transforms,
            Verdict = steps == "" ? DiagnosticRow.None : steps,
            Detail = steps == "" ? "the data are on their own scale" : $"the figures are of the data after {steps}",
        };
}
