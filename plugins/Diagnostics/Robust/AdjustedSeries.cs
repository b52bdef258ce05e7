using System.Runtime.CompilerServices;
using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Diagnostics;

/// <summary>
/// A series as the robust form of a test sees it: less its season, with holes for its outliers, and with enough lags
/// to leave the errors of a linear autoregression uncorrelated.
/// </summary>
internal sealed class AdjustedSeries
{
    // More than these are a heavy tail, which the score test bears.
    private const int MostOutliers = 5;

    // These lags take up most of the persistence that would pass for a season, and too few to mimic one.
    private const int LagsBesideSeason = 2;

    // Lags reach past a year of months, or past a calendar's cycle of up to a day of hours.
    private const int UsualCycle = 12, LongestCycle = 24;

    private const int FewestRows = 12;

    // Every test of a variable gets the same frame, and would repeat the same adjustment.
    private static readonly ConditionalWeakTable<Frame, AdjustedSeries> Adjusted = [];

    private readonly IReadOnlyList<double> calendar;
    private readonly List<Finding> findings = [];
    private Frame data;
    private double[] seasons = [];
    private int linearOrder;

    private AdjustedSeries(TestInput input)
    {
        (data, calendar) = (input.Data, input.Seasons);
        double[] values = input.Data[0].ToArray();
        List<Outlier> outliers = [];
        Autoregression? linear = Adjust(input.Data);
        while (linear is not null && outliers.Count < MostOutliers && Outlier.Largest(linear) is { } outlier)
        {
            outliers.Add(outlier);
            values[outlier.Row] = double.NaN;
            linear = Adjust(input.Data.WithValues(values));
        }

        if (seasons.Length > 0)
        {
            string lengths = string.Join(" and ", seasons.Select(length => Invariant($"{length:0.##}")));
            findings.Add(new Finding("season", "found", seasons[0], $"there is a season of {lengths} rows"));
        }

        findings.AddRange(Outlier.Describe(outliers, input.Data, mayBeMore: outliers.Count == MostOutliers));
        findings.AddRange(linear is null ? [] : ChangingVariance.Find(linear, Regressors(linear)));
    }

    /// <summary>What was found that can pass for a nonlinear mean.</summary>
    public IReadOnlyList<Finding> Findings => findings;

    public static AdjustedSeries Of(TestInput input)
    {
        AdjustedSeries series = Adjusted.GetValue(input.Data, _ => new AdjustedSeries(input));
        return series.calendar.SequenceEqual(input.Seasons) ? series : new AdjustedSeries(input);
    }

    /// <summary>A test's outcome, with the p-value of a score test of its terms.</summary>
    /// <param name="result">The test as its paper has it, with its order and any delay.</param>
    /// <param name="added">The terms, from an autoregression that may have more lags than the test.</param>
    public TestOutcome Complete(TestResult result, Func<Autoregression, IEnumerable<ReadOnlyMemory<double>>> added)
    {
        var model = new Autoregression(data, Math.Max(linearOrder, result.Order ?? 0), result.Delay ?? 0);
        double? pValue = model.Count < FewestRows
            ? null
            : ScoreTest.PValue(model.Sample.Response(0), Regressors(model), added(model));
        return new TestOutcome([result with { RobustPValue = pValue }]) { Findings = Findings };
    }

    private ReadOnlyMemory<double>[] Regressors(Autoregression model) =>
        [.. model.Lags, .. SeasonalTerms.Columns(seasons, model.Sample)];

    // Removes any season and chooses the linear order. Null if too few rows are left to go on.
    private Autoregression? Adjust(Frame series)
    {
        var brief = new Autoregression(series, LagsBesideSeason);
        if (brief.Count < FewestRows)
        {
            return null;
        }

        seasons = SeasonalTerms.Evident(calendar, brief.Sample, brief.Sample.Response(0), brief.Lags);
        data = series;
        if (seasons.Length > 0)
        {
            var levels = new Autoregression(series, 0);
            var means = new LeastSquares(levels.Count, Regressors(levels), intercept: true);
            Regression fit = means.Fit(levels.Response);
            data = series.WithValues(levels.InTime(fit.Residuals, double.NaN));
        }

        int cycle = (int)calendar.Where(length => length <= LongestCycle).Append(UsualCycle).Max();
        linearOrder = Autoregression.WhiteningOrder(data, cycle + 1);
        var linear = new Autoregression(data, linearOrder);
        return linear.Count < FewestRows ? null : linear;
    }
}
