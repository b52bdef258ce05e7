namespace ModelHost.Evaluation;

/// <summary>One model's losses on one target, by origin and step. A forecast that it did not score is NaN.</summary>
internal sealed class LossTable
{
    private readonly double[] losses;
    private readonly int horizon;

    /// <param name="errors">The model's errors on the target.</param>
    /// <param name="origins">The origins of all the models, ascending.</param>
    /// <param name="horizon">The backtest's horizon.</param>
    /// <param name="score">Which score.</param>
    public LossTable(List<ForecastError> errors, int[] origins, int horizon, int score)
    {
        this.horizon = horizon;
        losses = new double[origins.Length * horizon];
        Array.Fill(losses, double.NaN);
        foreach (ForecastError error in errors)
        {
            losses[Array.BinarySearch(origins, error.Origin) * horizon + error.Step - 1] = error.Losses[score];
        }
    }

    /// <summary>The positions, ascending, of the forecasts of a step or of all steps that every table has.</summary>
    public static List<int> Shared(List<LossTable> tables, int? step)
    {
        if (tables is not [LossTable first, ..])
        {
            return [];
        }

        List<int> cells = [];
        for (int cell = step - 1 ?? 0; cell < first.losses.Length; cell += step is null ? 1 : first.horizon)
        {
            cells.Add(cell);
        }

        tables.ForEach(table => cells.RemoveAll(cell => double.IsNaN(table.losses[cell])));
        return cells;
    }

    /// <summary>
    /// The loss at each origin, over some forecasts. Each step weighs the same, however many origins reach it, so that
    /// the mean over the origins is the mean over the steps of their scores.
    /// </summary>
    public double[] ByOrigin(List<int> cells)
    {
        bool StartsOrigin(int i) => i == 0 || cells[i] / horizon != cells[i - 1] / horizon;

        int[] perStep = new int[horizon];
        int origins = 0, steps = 0;
        for (int i = 0; i < cells.Count; i++)
        {
            origins += StartsOrigin(i) ? 1 : 0;
            steps += perStep[cells[i] % horizon]++ == 0 ? 1 : 0;
        }

        double[] sums = new double[origins];
        for (int i = 0, origin = -1; i < cells.Count; i++)
        {
            origin += StartsOrigin(i) ? 1 : 0;
            sums[origin] += (double)origins / perStep[cells[i] % horizon] / steps * losses[cells[i]];
        }

        return sums;
    }
}
