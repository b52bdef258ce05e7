using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Deals a run of arranged rows into one stretch per vector lane, and reads the next row of every stretch at once.
/// Rows are divided by the root of the table's length, so that each column's squares sum to 1.
/// </summary>
internal sealed class LaneReader(RegressionTable table, Arrangement arrangement, int from, int to)
{
    // A block of this many steps stays in the first-level cache.
    private const int BlockSteps = 32;

    private readonly int width = table.Regressors + table.Responses;
    private readonly Vector<double>[] block = new Vector<double>[BlockSteps * (table.Regressors + table.Responses)];

    /// <summary>The length of each stretch. The last ones are padded with rows of zeros.</summary>
    public int Steps { get; } = (to - from + Vector<double>.Count - 1) / Vector<double>.Count;

    /// <summary>The position in the arrangement that a lane reads at a step.</summary>
    public int PositionOf(int lane, int step) => from + lane * Steps + step;

    /// <summary>Any intercept, the terms, then the responses. Steps must be read in turn from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector<double>> Read(int step)
    {
        if (step % BlockSteps == 0)
        {
            Gather(step, Math.Min(BlockSteps, Steps - step));
        }

        return block.AsSpan(step % BlockSteps * width, width);
    }

    // Column by column, so that the cache misses of a whole block overlap.
    private void Gather(int firstStep, int steps)
    {
        int lanes = Vector<double>.Count, stride = width * lanes, offset = table.Intercept ? 1 : 0;
        double weight = 1 / Math.Sqrt(table.Count);
        Span<double> cells = MemoryMarshal.Cast<Vector<double>, double>(block.AsSpan());
        for (int lane = 0; lane < lanes; lane++)
        {
            int start = Math.Min(to, PositionOf(lane, firstStep));
            ReadOnlySpan<int> rows = arrangement.Order.AsSpan(start, Math.Min(steps, to - start));
            for (int step = 0; table.Intercept && step < rows.Length; step++)
            {
                cells[step * stride + lane] = weight;
            }

            for (int column = 0; column < table.Columns.Length; column++)
            {
                ReadOnlySpan<double> values = table.Columns[column].Values.Span;
                double centre = table.Columns[column].Centre, factor = weight / table.Columns[column].Scale;
                for (int step = 0, cell = (column + offset) * lanes + lane; step < rows.Length; step++, cell += stride)
                {
                    cells[cell] = (values[rows[step]] - centre) * factor;
                }
            }

            for (int cell = rows.Length * stride + lane; cell < steps * stride; cell += lanes)
            {
                cells[cell] = 0;
            }
        }
    }
}
