namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>
/// First guesses at the regimes. Each cuts a moving average of something that a switch would move: the level, the size
/// of the linear model's residuals, or their product with a regressor.
/// </summary>
internal static class StartingPoints
{
    private const int MostRegressors = 4;
    private const int FirstReach = 2;

    // The weight of a row in each regime that it was not given to, and the moves that each pair is granted.
    private const double Doubt = 0.02;
    private const double PriorMoves = 1;

    public static RegimePosterior Guess(SwitchingRegression regression, int regimes, int start, RandomSource random)
    {
        double[] residuals = regression.LinearResiduals;
        int kinds = 2 + Math.Min(regression.Columns.Length, MostRegressors);
        double[] signal = (start % kinds) switch
        {
            0 => regression.Response,
            1 => Array.ConvertAll(residuals, Math.Abs),
            int kind => [.. residuals.Zip(regression.Columns[kind - 2], (residual, x) => residual * x)],
        };

        // The first round has equal regimes. Later ones vary their shares, and how long they last.
        bool isFirst = start < kinds;
        int reach = isFirst ? FirstReach : (int)Math.Pow(regression.Steps / 8.0, random.NextDouble()) - 1;
        double[] shares = [.. Enumerable.Range(0, regimes).Select(_ => isFirst ? 1 : 0.2 + random.NextDouble())];
        int[] labels = Cut(MovingSum(signal, Math.Max(0, reach)), shares);

        double[][] moves = [.. shares.Select(_ => Enumerable.Repeat(PriorMoves, regimes).ToArray())];
        for (int t = 1; t < labels.Length; t++)
        {
            moves[labels[t - 1]][labels[t]]++;
        }

        double[] Weights(int regime) =>
            [.. labels.Select((label, t) => regression.Observed[t] * (label == regime ? 1 : Doubt))];
        return new RegimePosterior(0, [.. Enumerable.Range(0, regimes).Select(Weights)], moves);
    }

    private static double[] MovingSum(double[] values, int reach)
    {
        double[] totals = new double[values.Length + 1];
        for (int t = 0; t < values.Length; t++)
        {
            totals[t + 1] = totals[t] + values[t];
        }

        // The window keeps its size at the ends.
        int width = Math.Min(values.Length, 2 * reach + 1);
        int First(int t) => Math.Clamp(t - reach, 0, values.Length - width);
        return [.. values.Select((_, t) => totals[First(t) + width] - totals[First(t)])];
    }

    private static int[] Cut(double[] values, double[] shares)
    {
        int[] order = SortOrder.Of(values), labels = new int[values.Length];
        double rowsPerShare = values.Length / shares.Sum(), end = 0;
        for (int rank = 0, regime = -1; rank < order.Length; rank++)
        {
            end += rank >= end ? rowsPerShare * shares[++regime] : 0;
            labels[order[rank]] = regime;
        }

        return labels;
    }
}
