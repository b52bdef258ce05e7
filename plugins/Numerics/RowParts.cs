namespace ModelHost.Numerics;

/// <summary>Shares a loop over rows among threads. The parts depend on the rows alone, and so do the figures.</summary>
internal static class RowParts
{
    // Enough rows to repay handing them to another thread.
    private const int PartRows = 8192;

    /// <summary>Runs a body on the first row of each part, and the row after its last.</summary>
    public static void ForRows(this Workers workers, int rows, Action<int, int> body) => workers.For(
        PartsOf(rows), part => body(part * PartRows, Math.Min((part + 1) * PartRows, rows)));

    /// <summary>The same, adding up what each part gives.</summary>
    public static double SumOverRows(this Workers workers, int rows, Func<int, int, double> body)
    {
        double[] sums = new double[PartsOf(rows)];
        workers.ForRows(rows, (from, to) => sums[from / PartRows] = body(from, to));
        return Vectors.Sum(sums);
    }

    private static int PartsOf(int rows) => (rows + PartRows - 1) / PartRows;
}
