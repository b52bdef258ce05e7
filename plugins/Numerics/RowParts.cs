namespace ModelHost.Numerics;

/// <summary>Shares a loop over rows among threads. The parts depend on the rows alone, and so do the figures.</summary>
internal static class RowParts
{
    // Enough rows of light work to repay handing them to another thread.
    private const int UsualRows = 8192;

    /// <summary>Runs a body on the first row of each part, and the row after its last.</summary>
    public static void ForRows(this Workers workers, int rows, Action<int, int> body, int partRows = UsualRows) =>
        workers.For(PartsOf(rows, partRows), part => body(part * partRows, Math.Min((part + 1) * partRows, rows)));

    /// <summary>The same, with what each part gives, in order.</summary>
    public static T[] MapRows<T>(this Workers workers, int rows, Func<int, int, T> body, int partRows = UsualRows)
    {
        var results = new T[PartsOf(rows, partRows)];
        workers.ForRows(rows, (from, to) => results[from / partRows] = body(from, to), partRows);
        return results;
    }

    /// <summary>The same, adding up what each part gives.</summary>
    public static double SumOverRows(this Workers workers, int rows, Func<int, int, double> body) =>
        Vectors.Sum(workers.MapRows(rows, body));

    private static int PartsOf(int rows, int partRows) => (rows + partRows - 1) / partRows;
}
