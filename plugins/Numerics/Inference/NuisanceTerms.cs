namespace ModelHost.Numerics;

/// <summary>
/// The linear terms that a fitted model may lack, and whose absence would pass for nonlinearity: the calendar's season,
/// more of the past, and a shift of level.
/// </summary>
internal sealed class NuisanceTerms
{
    // Lags reach past a calendar's cycle of up to a day of hours. Otherwise they grow as the root of the rows, until
    // they pass a year of months: each one costs a short series a row, and a test some power.
    private const int UsualLags = 13, LongestCycle = 24;

    private const int RowsPerLag = 5;

    private readonly double[] seasons;
    private readonly double[] errors;
    private readonly int order;
    private readonly LevelShift? shift;

    /// <param name="calendar">The lengths of the calendar's cycles.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="response">What is regressed.</param>
    /// <param name="regressors">The model's regressors, besides a constant.</param>
    /// <param name="errors">The residuals of its linear form, from <see cref="ErrorsInTime"/>.</param>
    public NuisanceTerms(
        IReadOnlyList<double> calendar,
        Sample sample,
        ReadOnlyMemory<double> response,
        IReadOnlyList<ReadOnlyMemory<double>> regressors,
        double[] errors)
    {
        this.errors = errors;
        seasons = SeasonalTerms.Evident(calendar, sample, response, regressors);

        ReadOnlyMemory<double>[] known = [.. regressors, .. Columns(sample)];
        int highest = HighestOrder(calendar, Math.Max(0, sample.Count - known.Length));
        var longest = new LeastSquares(sample.Count, [.. known, .. LaggedErrors(sample, highest)], intercept: true);
        Regression fit = longest.Fit(response.Span);
        double[] effects = longest.Effects(fit)[known.Length..];
        double SumOfSquares(int lags) => fit.ResidualSumOfSquares + Vectors.SumOfSquares(effects.AsSpan(lags));
        order = Enumerable.Range(0, highest + 1).MinBy(lags => sample.Count * Math.Log(SumOfSquares(lags)) + 2 * lags);

        shift = LevelShift.Find(sample, response.Span, [.. known, .. LaggedErrors(sample, order)]);
    }

    public bool IsEmpty => seasons.Length == 0 && order == 0 && shift is null;

    /// <summary>The most lags that AIC may choose for a null model of so many rows.</summary>
    public static int HighestOrder(IReadOnlyList<double> calendar, int rows)
    {
        int cycle = (int)calendar.Where(length => length <= LongestCycle).DefaultIfEmpty().Max();
        return Math.Min(rows / RowsPerLag, Math.Max(cycle + 1, Math.Min(UsualLags, (int)Math.Sqrt(rows))));
    }

    /// <summary>A linear regression's residuals at their rows of the series, and 0 at the other rows.</summary>
    public static double[] ErrorsInTime(
        Sample sample, ReadOnlyMemory<double> response, IReadOnlyList<ReadOnlyMemory<double>> lines)
    {
        double[] residuals = new LeastSquares(sample.Count, lines, intercept: true).Fit(response.Span).Residuals;
        double[] errors = new double[sample.Data.Length];
        for (int i = 0; i < residuals.Length; i++)
        {
            errors[sample.Rows[i]] = residuals[i];
        }

        return errors;
    }

    /// <summary>The terms that the data need, at some rows of the series.</summary>
    public IEnumerable<ReadOnlyMemory<double>> Columns(Sample rows) =>
        SeasonalTerms.Columns(seasons, rows)
            .Concat(LaggedErrors(rows, order))
            .Concat(shift is null ? [] : [shift.Step(rows)]);

    // Past errors stand for further lags of every regressor at once, and cost no rows (Breusch 1978, Godfrey 1978).
    private IEnumerable<ReadOnlyMemory<double>> LaggedErrors(Sample sample, int count)
    {
        int[] rows = sample.Rows.ToArray();
        for (int lag = 1; lag <= count; lag++)
        {
            double[] column = new double[rows.Length];
            for (int i = 0; i < rows.Length; i++)
            {
                column[i] = rows[i] >= lag ? errors[rows[i] - lag] : 0;
            }

            yield return column;
        }
    }
}
