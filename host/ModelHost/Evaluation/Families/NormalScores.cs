using MathNet.Numerics.Distributions;
using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>Evenly spaced quantiles of the normal distribution, so that resampling them is drawing from it.</summary>
internal static class NormalScores
{
    // They reach 4.2 standard deviations, or one draw in 65,000.
    private const int Count = 1 << 15;

    private static readonly double[] Scores =
        [.. Enumerable.Range(0, Count).Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / Count))];

    /// <summary>
    /// A column of the scores for each variable, in the order of correlated normal draws (Iman and Conover 1982).
    /// </summary>
    public static ReadOnlyMemory<double>[] Correlated(double[] correlations, int variables)
    {
        if (variables == 1)
        {
            return [Scores];
        }

        var random = new RandomSource(0);
        var root = Cholesky.Of(correlations, variables);
        double[][] draws = new double[variables][];
        var columns = new ReadOnlyMemory<double>[variables];
        for (int variable = 0; variable < variables; variable++)
        {
            draws[variable] = Array.ConvertAll(Scores, _ => random.NextNormal());
            double[] column = new double[Count];
            for (int earlier = 0; earlier <= variable; earlier++)
            {
                Vectors.AddScaled(column, root[variable, earlier], draws[earlier]);
            }

            foreach ((int rank, int row) in SortOrder.Of(column).Index())
            {
                column[row] = Scores[rank];
            }

            columns[variable] = column;
        }

        return columns;
    }
}
