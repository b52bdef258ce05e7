namespace ModelHost.Smoothing;

/// <summary>One x and its weights in ascending order, with the way there and back.</summary>
internal sealed class SortedPoints
{
    // The terms of a fit have the same number of rows, so one column of ones serves them all.
    private static readonly WeakReference<double[]> LastOnes = new([]);

    private readonly int[] order;

    // The start and the end of each run of two or more equal x, in turn.
    private readonly int[] ties;

    public SortedPoints(ReadOnlySpan<double> x, ReadOnlySpan<double> weights)
    {
        RequireUsable(x, weights);
        order = SortOrder.Of(x);
        X = GC.AllocateUninitializedArray<double>(x.Length);
        Sort(x, X);
        IsWeighted = !weights.IsEmpty;
        Weights = IsWeighted ? GC.AllocateUninitializedArray<double>(x.Length) : Ones(x.Length);
        if (IsWeighted)
        {
            Sort(weights, Weights);
            ScaleToMeanOne(Weights);
        }

        List<int> runs = [];
        for (int start = 0, end = 1; end <= X.Length; end++)
        {
            if (end < X.Length && X[end] == X[start])
            {
                continue;
            }

            if (end - start > 1)
            {
                runs.Add(start);
                runs.Add(end);
            }

            DistinctCount++;
            start = end;
        }

        ties = [.. runs];
    }

    public double[] X { get; }

    /// <summary>With a mean of 1, so that no smoother depends on their units.</summary>
    public double[] Weights { get; }

    public bool IsWeighted { get; }

    public int Count => order.Length;

    public int DistinctCount { get; }

    /// <summary>The caller's row that holds the x of this rank.</summary>
    public int RowOf(int rank) => order[rank];

    /// <summary>Copies values from the caller's order of rows to the order of x.</summary>
    public void Sort(ReadOnlySpan<double> values, Span<double> sorted)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Count);
        int[] rows = order;
        for (int i = 0; i < rows.Length; i++)
        {
            sorted[i] = values[rows[i]];
        }
    }

    /// <summary>Copies values from the order of x back to the caller's order of rows.</summary>
    public void Unsort(ReadOnlySpan<double> sorted, Span<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Count);
        int[] rows = order;
        for (int i = 0; i < rows.Length; i++)
        {
            values[rows[i]] = sorted[i];
        }
    }

    /// <summary>Replaces the values at each tied x by their weighted mean.</summary>
    public void PoolTies(Span<double> sorted)
    {
        for (int run = 0; run < ties.Length; run += 2)
        {
            int start = ties[run], end = ties[run + 1];
            double first = sorted[start];
            int differs = start + 1;
            while (differs < end && sorted[differs] == first)
            {
                differs++;
            }

            if (differs == end)
            {
                continue;
            }

            double sum = 0, weight = 0;
            for (int i = start; i < end; i++)
            {
                sum += Weights[i] * (sorted[i] - first);
                weight += Weights[i];
            }

            sorted[start..end].Fill(first + sum / weight);
        }
    }

    private static double[] Ones(int count)
    {
        lock (LastOnes)
        {
            if (!LastOnes.TryGetTarget(out double[]? ones) || ones.Length != count)
            {
                ones = GC.AllocateUninitializedArray<double>(count);
                Array.Fill(ones, 1);
                LastOnes.SetTarget(ones);
            }

            return ones;
        }
    }

    private static void ScaleToMeanOne(Span<double> weights)
    {
        double sum = 0;
        foreach (double weight in weights)
        {
            sum += weight;
        }

        double scale = weights.Length / sum;
        foreach (ref double weight in weights)
        {
            weight *= scale;
        }
    }

    private static void RequireUsable(ReadOnlySpan<double> x, ReadOnlySpan<double> weights)
    {
        if (Finite.IndexOfFault(x) is int row and >= 0)
        {
            throw new ModelException(
                FormattableString.Invariant($"cannot smooth against x = {x[row]} (point {row + 1})."));
        }

        for (int i = 0; i < weights.Length; i++)
        {
            if (!(weights[i] > 0 && double.IsFinite(weights[i])))
            {
                throw new ModelException(FormattableString.Invariant(
                    $"cannot smooth with a weight of {weights[i]} (point {i + 1}). Weights must be positive."));
            }
        }
    }
}
