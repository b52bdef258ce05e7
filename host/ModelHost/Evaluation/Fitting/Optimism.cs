using MathNet.Numerics.Statistics;

namespace ModelHost.Evaluation;

/// <summary>
/// Finds the degrees of freedom that a fit really spent. A search over terms, thresholds or smoothness spends more
/// than the chosen model shows, so on short series the whole fit is repeated with blocks of rows held out.
/// </summary>
/// <param name="fit">The fit to all rows.</param>
/// <param name="workers">Threads for the refits.</param>
internal sealed class Optimism(FittedModel fit, Workers workers)
{
    // With this many rows for each stated degree of freedom, twice as many would widen an interval by under 7%.
    private const int AmpleRows = 15;

    // In simulations a search spent 1 to 11 further degrees of freedom a term, however many the fit stated. With this
    // many rows a term, taking that to be 6 moves an interval by about 3% at most.
    private const int LongRows = 180, SearchDegrees = 6;

    // A fit with fewer rows than this for each stated degree of freedom is cross-validated however long its series.
    private const int LeastRows = 5;

    // A fifth of the rows is held out at a time, until so many are that the spread of their errors is known to 4%.
    private const int Blocks = 5;
    private const int EnoughHeld = 400;

    // An error counts as at most this many medians, or four standard deviations, so that one wild extrapolation cannot
    // rule the rest.
    private const double WildSize = 6;

    private readonly Sample sample = fit.Residuals.Sample;

    /// <summary>
    /// Fits the model to the rest of the data, and gives each target's means at the held rows, or null.
    /// </summary>
    public delegate double[][]? HeldOutForecast(Frame rest, Sample held);

    /// <summary>One for each target.</summary>
    /// <param name="terms">How many terms the model may use.</param>
    /// <param name="statedDegrees">Gives each target's degrees of freedom, or null if the fitter states none.</param>
    /// <param name="forecast">Repeats the fit.</param>
    public FitUncertainty[] Assess(int terms, Func<double[]?> statedDegrees, HeldOutForecast forecast)
    {
        double[]? own = statedDegrees();
        double[] stated = own ?? new double[sample.Data.TargetCount];
        FitUncertainty[] Stated(int added) =>
            Array.ConvertAll(stated, degrees => new FitUncertainty(sample.Count, Math.Max(0, degrees) + added));

        // A filter estimates its state from all the rows that it is given, so no row can be held out from it.
        if (fit.Predictor is IFilteringPredictor || sample.Count >= AmpleRows * own?.Max())
        {
            return Stated(added: 0);
        }

        if (terms > 0 && sample.Count >= LongRows * terms && sample.Count >= LeastRows * own?.Max())
        {
            return Stated(added: SearchDegrees * terms);
        }

        HeldOutRow[] rows = CrossValidate(forecast);
        return
        [
            .. stated.Select((degrees, target) => new FitUncertainty(
                sample.Count, Math.Max(degrees, Implied(Array.FindAll(rows, row => row.Target == target))))),
        ];
    }

    // Squared errors are 1 + d / n times the noise's variance out of a sample of n rows, and 1 - d / n times within it.
    private double Implied(HeldOutRow[] rows)
    {
        double median = rows.Select(row => Math.Abs(row.Outside)).Median();
        double Square(double error) => Math.Pow(median > 0 ? Math.Min(Math.Abs(error), WildSize * median) : error, 2);
        double outside = rows.Sum(row => Square(row.Outside)), within = rows.Sum(row => Square(row.Within));
        return outside is > 0 and < double.PositiveInfinity
            ? sample.Count * (outside - within) / (outside + within)
            : 0;
    }

    // The latest blocks come first, since they are most like the future.
    private HeldOutRow[] CrossValidate(HeldOutForecast forecast)
    {
        var blocks = new HeldOutRow[Math.Min(Blocks, 1 + Blocks * EnoughHeld / sample.Count)][];
        int Start(int block) => (int)((long)(Blocks - block) * sample.Count / Blocks);
        workers.For(blocks.Length, block => blocks[block] = HoldOut(Start(block + 1)..Start(block), forecast));
        return [.. blocks.SelectMany(block => block)];
    }

    private HeldOutRow[] HoldOut(Range positions, HeldOutForecast forecast)
    {
        Frame data = sample.Data;
        int[] rows = sample.Rows[positions].ToArray();
        ReadOnlyMemory<double> Blanked(int column)
        {
            double[] values = data[column].ToArray();
            Array.ForEach(rows, row => values[row] = double.NaN);
            return values;
        }

        var rest = new Frame(
            data.Names, data.TargetCount, [.. data.Names.Select((_, i) => i < data.TargetCount ? Blanked(i) : data[i])])
        {
            Start = data.Start,
            TimeLabel = data.TimeLabel,
        };
        var held = new Sample(data, rows);
        if (rows.Length == 0 || forecast(rest, held) is not { } means)
        {
            return [];
        }

        // A refit that chose a longer lag cannot predict the first rows.
        return
        [
            .. from target in Enumerable.Range(0, data.TargetCount)
               from i in Enumerable.Range(0, rows.Length)
               where double.IsFinite(means[target][i])
               select new HeldOutRow(
                   target,
                   Outside: data[target].Span[rows[i]] - means[target][i],
                   Within: fit.Residuals.Values[target][positions].Span[i]),
        ];
    }

    /// <param name="Target">Which target.</param>
    /// <param name="Outside">The error of a fit that did not see the row.</param>
    /// <param name="Within">The residual of the fit to all rows.</param>
    private sealed record HeldOutRow(int Target, double Outside, double Within);
}
