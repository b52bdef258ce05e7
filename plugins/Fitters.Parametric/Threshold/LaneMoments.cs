using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelHost.Fitters.Parametric;

/// <summary>The cross-products of one set of rows per vector lane, and the regressions that follow from them.</summary>
/// <remarks>
/// Each regressor and response has a row here: its products with the regressors before it, then its own square.
/// </remarks>
internal sealed class LaneMoments
{
    // Shares of a column's whole sum of squares that are lost in the rounding of running sums.
    private const double LeastPivot = 1e-11;
    private const double LeastResidual = 1e-13;

    private readonly int regressors;
    private readonly int responses;
    private readonly Vector<double>[] sums;
    private readonly Vector<double>[] multipliers;
    private readonly Vector<double>[] reciprocalPivots;
    private readonly Vector<double>[] reduced;
    private readonly Vector<double>[] residuals;

    public LaneMoments(RegressionTable table)
    {
        (regressors, responses) = (table.Regressors, table.Responses);
        residuals = new Vector<double>[responses * (regressors + 1)];
        sums = new Vector<double>[regressors * (regressors + 1) / 2 + residuals.Length];
        multipliers = new Vector<double>[sums.Length];
        reciprocalPivots = new Vector<double>[regressors];
        reduced = new Vector<double>[regressors];
    }

    /// <summary>The moments of all the reader's rows, each lane holding its own stretch.</summary>
    public static LaneMoments Of(RegressionTable table, LaneReader reader)
    {
        var moments = new LaneMoments(table);
        for (int step = 0; step < reader.Steps; step++)
        {
            moments.Add(reader.Read(step));
        }

        return moments;
    }

    /// <summary>After <see cref="Solve"/>, the share of a response left by the first 0, 1, 2... regressors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector<double>> Residuals(int response) =>
        residuals.AsSpan(response * (regressors + 1), regressors + 1);

    public void Add(ReadOnlySpan<Vector<double>> row)
    {
        for (int i = 0, at = 0; i < row.Length; i++)
        {
            Vector<double> value = row[i];
            ReadOnlySpan<Vector<double>> before = row[..Math.Min(i, regressors)];
            Span<Vector<double>> products = sums.AsSpan(at, before.Length);
            for (int j = 0; j < before.Length; j++)
            {
                products[j] += value * before[j];
            }

            at += before.Length;
            sums[at++] += value * value;
        }
    }

    /// <summary>Adds to every lane all the lanes of another.</summary>
    public void AddAllLanes(LaneMoments other)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += new Vector<double>(Vector.Sum(other.sums[i]));
        }
    }

    /// <summary>Adds to each lane the earlier lanes of another.</summary>
    public void AddEarlierLanes(LaneMoments other)
    {
        double[] earlier = new double[Vector<double>.Count];
        for (int i = 0; i < sums.Length; i++)
        {
            for (int lane = 1; lane < earlier.Length; lane++)
            {
                earlier[lane] = earlier[lane - 1] + other.sums[i][lane - 1];
            }

            sums[i] += new Vector<double>(earlier);
        }
    }

    public void SetToDifference(LaneMoments whole, LaneMoments part)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = whole.sums[i] - part.sums[i];
        }
    }

    /// <summary>Factors each lane as L D L', passing over dependent regressors, to find every nested fit.</summary>
    public void Solve()
    {
        // The regressors' own nested fits land on the first response's, which are written afterwards.
        int at = 0;
        for (int i = 0; i < regressors; at += ++i)
        {
            Vector<double> pivot = Eliminate(at, i, ref residuals[0]);
            Vector<long> independent = Vector.GreaterThan(pivot, new Vector<double>(LeastPivot));
            reciprocalPivots[i] = Vector.ConditionalSelect(independent, Vector<double>.One / pivot, default);
        }

        for (int first = 0; first < residuals.Length; first += regressors + 1)
        {
            Eliminate(at + first, regressors, ref residuals[first]);
        }
    }

    // Regresses the row at a place on the first few regressors, and writes what is left before and after each. The
    // loops are so short that checks of bounds would double their cost; the constructor's sizes cover every access.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Eliminate(int at, int width, ref Vector<double> nested)
    {
        ref Vector<double> row = ref sums[at], known = ref MemoryMarshal.GetArrayDataReference(reduced);
        ref Vector<double> earlier = ref multipliers[0], own = ref multipliers[at];
        ref Vector<double> reciprocals = ref MemoryMarshal.GetArrayDataReference(reciprocalPivots);
        Vector<double> left = Unsafe.Add(ref row, width), least = new(LeastResidual);
        nested = Vector.MaxNative(left, least);
        for (nint j = 0; j < width; j++)
        {
            Vector<double> product = Unsafe.Add(ref row, j);
            for (nint k = 0; k < j; k++)
            {
                product -= Unsafe.Add(ref known, k) * Unsafe.Add(ref earlier, k);
            }

            Vector<double> multiplier = product * Unsafe.Add(ref reciprocals, j);
            Unsafe.Add(ref known, j) = product;
            Unsafe.Add(ref own, j) = multiplier;
            left -= product * multiplier;
            Unsafe.Add(ref nested, j + 1) = Vector.MaxNative(left, least);
            earlier = ref Unsafe.Add(ref earlier, j + 1);
        }

        return left;
    }
}
