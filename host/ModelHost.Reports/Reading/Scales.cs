namespace ModelHost.Reports.Reading;

/// <summary>What the transforms did, which an automatic one decides only as it is fitted.</summary>
internal static class Scales
{
    /// <summary>"after log, diff", or nothing: the scale of a model or, for an empty name, of the tests.</summary>
    /// <param name="results">The run, whose series in detail it is of.</param>
    /// <param name="model">The model.</param>
    /// <param name="variable">One target, or null for all.</param>
    public static string ScaleOf(this RunResults results, string model, string? variable = null)
    {
        bool IsWanted(RowKey key) => key.Model == model && (variable is null || key.Variable == variable);

        List<DiagnosticRow> rows =
        [
            .. results.Folder.Read<DiagnosticRow>(results.Series, IsWanted)
                .Where(row => row.Check == DiagnosticRow.Transforms),
        ];
        List<DiagnosticRow> changed = rows.FindAll(row => row.Verdict != DiagnosticRow.None);
        return changed.Count == 0 ? ""
            : rows.TrueForAll(row => row.Verdict == changed[0].Verdict) ? $"after {changed[0].Verdict}"
            : "after " + string.Join("; ", changed.Select(row => $"{row.Verdict} of {row.Variable}"));
    }
}
