namespace ModelHost.Diagnostics;

/// <summary>For each value of a series, the run of ranks that lie within a distance of it.</summary>
internal sealed class Neighbourhoods
{
    public Neighbourhoods(ReadOnlySpan<double> series, double distance)
    {
        int[] times = new int[series.Length];
        double[] values = new double[series.Length];
        for (int time = 0; time < series.Length; time++)
        {
            times[Count] = time;
            values[Count] = series[time];
            Count += double.IsNaN(series[time]) ? 0 : 1;
        }

        Ranks = new int[series.Length];
        First = new int[series.Length];
        End = new int[series.Length];
        Array.Fill(Ranks, -1);
        int[] order = SortOrder.Of(values.AsSpan(0, Count));
        for (int rank = 0, first = 0, end = 0; rank < Count; rank++)
        {
            double value = values[order[rank]];
            while (value - values[order[first]] > distance)
            {
                first++;
            }

            while (end < Count && values[order[end]] - value <= distance)
            {
                end++;
            }

            int time = times[order[rank]];
            (Ranks[time], First[time], End[time]) = (rank, first, end);
        }
    }

    /// <summary>The number of observed values.</summary>
    public int Count { get; }

    /// <summary>By time, the value's rank from 0; -1 at a hole.</summary>
    public int[] Ranks { get; }

    /// <summary>By time, the lowest close rank.</summary>
    public int[] First { get; }

    /// <summary>By time, one more than the highest close rank. A hole's run is empty.</summary>
    public int[] End { get; }

    /// <summary>
    /// The share of pairs that are close, and of triples whose middle member is close to both others.
    /// </summary>
    public (double Pairs, double Triples) CloseShares()
    {
        double pairs = 0, triples = 0, n = Count;
        for (int time = 0; time < Ranks.Length; time++)
        {
            double others = Math.Max(0, End[time] - First[time] - 1);
            pairs += others;
            triples += others * (others - 1);
        }

        return (pairs / (n * (n - 1)), triples / (n * (n - 1) * (n - 2)));
    }
}
