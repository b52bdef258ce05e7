using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Diagnostics;

/// <summary>
/// A series as the robust form of a test sees it: less its season, and with holes for its wrong values. Its null model
/// is a linear autoregression with the lags that AIC chooses, and with any shift of level.
/// </summary>
internal sealed class AdjustedSeries
{
    // More than these are a heavy tail, which the wild bootstrap bears.
    private const int MostOutliers = 5;

    // These lags take up most of the persistence that would pass for a season, and too few to mimic one.
    private const int LagsBesideSeason = 2;

    private const int FewestRows = 12;

    // Every test of a variable gets the same frame, and would repeat the same adjustment.
    private static readonly ConditionalWeakTable<Frame, AdjustedSeries> Adjusted = [];

    private readonly IReadOnlyList<double> calendar;
    private readonly RandomSource random;
    private readonly LevelShift? shift;
    private readonly ConcurrentDictionary<int, RandomSigns> signs = [];
    private readonly ConcurrentDictionary<(int, int, int), (Autoregression, WildBootstrap)?> nullModels = [];
    private Frame data;
    private double[] seasons = [];
    private int linearOrder;

    private AdjustedSeries(TestInput input)
    {
        (data, calendar, random) = (input.Data, input.Seasons, input.CommonRandom);
        Frame searched = input.Data, tested = input.Data;
        List<Outlier> outliers = [];
        Autoregression? linear = Adjust(input.Data);
        while (linear is not null && outliers.Count < MostOutliers && Outlier.Largest(linear) is { } outlier)
        {
            outliers.Add(outlier);
            tested = outlier.IsMisrecorded(linear) ? tested.WithValues(outlier.Without(tested)) : tested;
            searched = searched.WithValues(outlier.Without(searched));
            linear = Adjust(searched);
        }

        linear = outliers.Count > 0 ? Adjust(tested) : linear;
        shift = linear is null ? null : LevelShift.Find(linear.Sample, linear.Response, Regressors(linear));
        Findings =
        [
            .. SeasonAndBreak(),

            // The first row at a new level is a large error too.
            .. Outlier.Describe(
                outliers.FindAll(outlier => outlier.Row != shift?.After + 1), data, outliers.Count == MostOutliers),
            .. linear is null ? [] : ChangingVariance.Find(linear, Regressors(linear)),
        ];
    }

    /// <summary>What was found that can pass for a nonlinear mean.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    public static AdjustedSeries Of(TestInput input)
    {
        AdjustedSeries series = Adjusted.GetValue(input.Data, _ => new AdjustedSeries(input));
        return series.random == input.CommonRandom && series.calendar.SequenceEqual(input.Seasons)
            ? series
            : new AdjustedSeries(input);
    }

    /// <summary>A test's null model, with at least its lags, and its bootstrap. Null for too few rows.</summary>
    public (Autoregression Model, WildBootstrap Bootstrap)? NullModel(int order, int delay, int draws)
    {
        order = Math.Max(order, linearOrder);
        return nullModels.GetOrAdd((order, Math.Max(order, delay), draws), _ =>
        {
            var model = new Autoregression(data, order, delay);
            RandomSigns own = signs.GetOrAdd(draws, _ => new RandomSigns(data.Length, draws, random));
            return model.Count < FewestRows
                ? null
                : (model, new WildBootstrap(model.Sample, model.Response, Regressors(model), own));
        });
    }

    private List<ReadOnlyMemory<double>> Regressors(Autoregression model)
    {
        List<ReadOnlyMemory<double>> regressors = [.. model.Lags, .. SeasonalTerms.Columns(seasons, model.Sample)];
        return shift is null ? regressors : [.. regressors, shift.Step(model.Sample)];
    }

    private IEnumerable<Finding> SeasonAndBreak()
    {
        if (seasons.Length > 0)
        {
            string lengths = string.Join(" and ", seasons.Select(length => Invariant($"{length:0.##}")));
            yield return new Finding("season", "found", seasons[0], $"there is a season of {lengths} rows");
        }

        if (shift is not null)
        {
            string time = data.TimeLabel(data.Start + shift.After + 1);
            string detail = $"there seems to be a break in the level near time {time}";
            yield return new Finding("break", "found", shift.PValue, detail) { Times = [time] };
        }
    }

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

        linearOrder = Autoregression.WhiteningOrder(data, NuisanceTerms.HighestOrder(calendar, data.ObservedCount()));
        var linear = new Autoregression(data, linearOrder);
        return linear.Count < FewestRows ? null : linear;
    }
}
