using System.Diagnostics;
using ModelHost.Data;
using ModelHost.Numerics;

namespace ModelHost.Auto;

/// <summary>A model that might suit the data.</summary>
/// <param name="Name">Its name in the study.</param>
/// <param name="Role">Its place in the pool.</param>
/// <param name="About">A few words for its comment.</param>
/// <param name="Keys">Its own keys, as a study gives them.</param>
/// <param name="Fault">Why no series can serve it, if none can.</param>
internal sealed record CandidateModel(string Name, PoolRole Role, string About, string Keys, string? Fault);

/// <summary>The entries of candidates.yaml that suit the data, with their blanks filled in.</summary>
internal sealed class CandidateList(AutoData data, DataProfile profile)
{
    // A state for each row of a longer season is slow to fit and poorly determined, so its means are removed instead.
    private const int LongestShortPeriod = 60;

    // Enough for a cycle that is not a pure wave, and few enough for two years of weeks.
    private const int FourierOrder = 3;

    // For each member, so a pool has several times as many. Where there are many forecasts, each gets fewer.
    private const int Paths = 1000, FewerPaths = 500, LongBacktest = 100;

    private readonly CandidatesFile file = CandidatesFile.Read();
    private readonly List<CandidateModel> added = [];

    /// <summary>The transforms of the tested series, as a study gives them.</summary>
    public string Transform => Sequence(file.Transform);

    /// <inheritdoc cref="CandidatesFile.Shared"/>
    public string Shared => Fill(file.Shared);

    /// <summary>Each test, with the reason if no series can serve it.</summary>
    public IEnumerable<(string Test, string? Fault)> Tests => file.Tests
        .Where(entry => data.Longest <= entry.MostRows)
        .Select(entry => (Fill(entry.Test), Shortfall(entry.LeastRows)));

    public IEnumerable<CandidateModel> Models => file.Models
        .Where(entry => entry.Needs.All(Has))
        .Select(one => new CandidateModel(one.Name, RoleOf(one), one.About, Keys(one), Shortfall(one.LeastRows)))
        .Concat(added);

    /// <inheritdoc cref="DataProfile.IsIntermittent"/>
    public bool IsIntermittent => profile.IsIntermittent;

    private int ShortPeriod => profile.Seasons is [<= LongestShortPeriod and int period] ? period : 1;

    private IEnumerable<double> Waves =>
        profile.Seasons is [> 2 and int season] ? [.. profile.Cycles, season] : profile.Cycles;

    private int FewLags => data.Targets.Count == 1 ? 9 : 3;

    // Those about a season back, where a few lags do not reach and the rows that they cost can be spared.
    private IEnumerable<string> SeasonLags =>
        data.Targets.Count == 1 && profile.Lags is [int lag] && lag > FewLags && data.Typical >= 5 * lag
            ? [Past(lag), Past(lag + 1)]
            : [];

    private string[] Pair => field ??= [.. Inputs(steps: 0).Where((_, input) => AllowsCurve(input)).Take(2)];

    // Enough to reach past a short season.
    private int Order => ShortPeriod <= 24 ? Math.Max(12, ShortPeriod + 1) : 12;

    /// <summary>Adds the user's own models.</summary>
    public void Add(IEnumerable<CandidateModel> models) => added.AddRange(models);

    private static string Numbers(IEnumerable<int> values) =>
        StudyWriter.Yaml(values.Select(one => Phrase.Of($"{one}")));

    private static string Fourier(double cycle) =>
        Phrase.Of($"fourier({cycle:0.##}, {Math.Min(FourierOrder, (int)(cycle - 1) / 2)})");

    private static string Surface(IEnumerable<string> terms) => $"{{surface: {StudyWriter.Yaml(terms)}}}";

    private string Past(int steps) => Term.Of(data.Targets[0], new Lag(0, steps)).Name;

    private bool AllowsCurve(int input) => !data.Series[0].Categories.ContainsKey(data.Known[input])
        && data.Series.Select(series => data.BeforeBacktest(series)[data.Targets.Count + input].ToArray())
            .Any(values => Block.Smooth(Array.FindAll(values, double.IsFinite)).AllowsCurve);

    private bool Has(DataFeature feature) => feature switch
    {
        DataFeature.Season => profile.Lags.Count > 0,
        DataFeature.OneSeason => profile.Lags.Count == 1,
        DataFeature.Cycle => profile.Cycles.Count > 0,
        DataFeature.Inputs => data.Known.Count > 0,
        DataFeature.Pair => Pair.Length == 2,
        DataFeature.OneTarget => data.Targets.Count == 1,
        DataFeature.SeveralTargets => data.Targets.Count > 1,
        DataFeature.Zeros => SomeSeries(values => ValueSupport.RestsOnZero(values.Span)),
        DataFeature.Counts => SomeSeries(values => ValueSupport.IsCountWithZeros(values.Span)),
        DataFeature.Waves => Waves.Any(),
        DataFeature.Regular => !IsIntermittent,
        _ => throw new UnreachableException(),
    };

    private bool SomeSeries(Func<ReadOnlyMemory<double>, bool> holds) => data.Series
        .Select(data.BeforeBacktest)
        .Any(past => Enumerable.Range(0, past.TargetCount).All(target => holds(past[target])));

    private PoolRole RoleOf(ModelEntry entry) => entry switch
    {
        // Little but their own distribution can be learnt from a few sales, so any other model must earn its place.
        { Role: PoolRole.Favoured or PoolRole.Ordinary } when IsIntermittent
            && !entry.Needs.Contains(DataFeature.Zeros) => PoolRole.Doubted,

        // The user has named the inputs, so a model that ignores them is not favoured.
        { Role: PoolRole.Favoured, Terms: [] } when data.Known.Count > 0 => PoolRole.Ordinary,
        _ => entry.Role,
    };

    private string? Shortfall(int? leastRows) =>
        data.Longest < leastRows ? Phrase.Of($"it needs {leastRows} rows") : null;

    private string Keys(ModelEntry entry)
    {
        // A term that is a mapping must not be quoted.
        string[] terms =
            [.. entry.Terms.SelectMany(Terms).Select(one => one[0] == '{' ? one : StudyWriter.Yaml([one]))];
        string?[] keys =
        [
            Fill(entry.Keys),
            terms.Length > 0 ? $"terms: [{string.Join(", ", terms)}]" : null,
            entry.LeastRows is int rows ? Phrase.Of($"least-rows: {rows}") : null,
            $"transform: {(entry.Transform.Count > 0 ? Sequence(entry.Transform) : "none")}",
        ];
        return string.Join(", ", keys.OfType<string>());
    }

    private string Fill(string text)
    {
        (string Blank, int[] Values)[] numbers =
        [
            ("$lags", [.. profile.Lags]),
            ("$short-period", [ShortPeriod]),
            ("$order", [Order]),
            ("$filter", [Math.Clamp(data.Typical / 8, 1, Order)]),
            ("$paths", [data.Series.Count > 1 || data.Backtest.Last > LongBacktest ? FewerPaths : Paths]),
            ("$few-lags", [FewLags]),
        ];
        text = text.Replace("$seasonal", ShortPeriod > 1 ? "0 to 1" : "0", StringComparison.Ordinal);
        return numbers.Aggregate(text, (filled, one) =>
            filled.Replace(one.Blank, Numbers(one.Values), StringComparison.Ordinal));
    }

    private string Sequence(IEnumerable<string> blanks) => $"[{string.Join(", ", blanks.SelectMany(Transforms))}]";

    private IEnumerable<string> Transforms(string blank)
    {
        bool isNatural = profile.Seasons.Count == 0 || data.Series[0].Time.Period is not null;
        string period = isNatural ? "" : $", period: {Numbers(profile.Seasons)}";
        return blank switch
        {
            "$log" => [isNatural ? "auto-scale" : $"{{use: auto-scale{period}}}"],
            "$root" => [$"{{use: auto-scale{period}, lambda: 0.5}}"],
            "$cycles" => profile.Cycles.Select(cycle => Phrase.Of($"{{use: auto-cycle, period: {cycle:0.##}}}")),
            "$deseason" or "$deseason-long" or "$ratios" when profile.Seasons.Count == 0 => [],
            "$deseason-long" when ShortPeriod > 1 => [],
            "$deseason" or "$deseason-long" => [isNatural ? "auto-deseason" : $"{{use: auto-deseason{period}}}"],
            "$ratios" => [$"{{use: auto-deseason{period}, multiplicative: true}}"],
            _ => [Fill(blank)],
        };
    }

    private IEnumerable<string> Terms(string blank) => blank switch
    {
        "$inputs" => Inputs(steps: 0),
        "$earlier-inputs" => Inputs(steps: 1),
        "$fourier" => profile.Cycles.Select(Fourier),
        "$cyclic" => ShortPeriod > 2 ? [Phrase.Of($"{{curve: season({ShortPeriod})}}")] : [],
        "$season-lags" => SeasonLags,
        "$last-two" => [$"linear({Past(1)})", $"linear({Past(2)})"],
        "$lag-surface" => [Surface([Past(1), Past(2)])],
        "$pair" => [Surface(Pair), .. Inputs(steps: 0).Except(Pair)],
        "$waves" => Waves.Select(Fourier),
        "$season" => ShortPeriod > 1 ? [Phrase.Of($"season({ShortPeriod})")] : [],
        _ => [blank],
    };

    private IEnumerable<string> Inputs(int steps) => data.Known.Select((name, index) =>
    {
        string term = Term.Of(name, new Lag(data.Targets.Count + index, steps)).Name;
        return data.Series[0].Categories.ContainsKey(name) ? $"factor({term})" : term;
    });
}
