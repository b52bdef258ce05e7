using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ModelHost.Tests.Sweep;

/// <summary>
/// Faults live where features meet, so this runs random crossings of them. <c>MODELHOST_SWEEP=100-600</c> gives other
/// seeds.
/// </summary>
public sealed class SweepTests : IDisposable
{
    // A power of four, so that values and their square roots are scaled without rounding.
    private const double Unit = 4096;

    // What no message may hold: the words of a bug, in the host or in a built-in plugin.
    private static readonly Regex Complaint = new(@"Exception|threw|did not (return|state)|returned|NaN|Infinity|∞");

    private static readonly Regex NotFinite = new("NaN|Infinity|∞|,-?[iI]nf(,|$)");

    // Why a valid study may yet fail on its data.
    private static readonly Regex StatedReason = new(string.Join(
        '|',
        @"the forecast needs \w+ at time 2\d+-\d+, which is missing",
        "a value was missing",
        @"needs \d+ (rows|residuals)|pairs of curves",
        @"have every lag observed; \d+ are needed",
        "is constant|fewer than three distinct values|ties are never split",
        "the fit is exact|fits . exactly|no noise of its own",
        "needs positive values|which has no log",
        "regimes of . emptied",
        "does not regress on terms",
        "every path exploded",
        "nearly every series exploded"));

    private static readonly string[] AscendingColumns = ["lo95", "lo80", "lo50", "median", "hi50", "hi80", "hi95"];

    private readonly Lab lab = new();
    private int reruns;

    public static TheoryData<int> Seeds
    {
        get
        {
            string range = Environment.GetEnvironmentVariable("MODELHOST_SWEEP") ?? $"0-{Axes.Fitters.Length - 1}";
            int[] ends = [.. range.Split('-').Select(end => int.Parse(end, CultureInfo.InvariantCulture))];
            return [.. new IntRange(ends[0], ends[^1]).Values];
        }
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => lab.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_study_gives_sound_results_or_a_reason(int seed)
    {
        var drawn = new RandomStudy(seed);
        lab.Write("data.csv", drawn.Csv);
        try
        {
            if (ReadFollowingAdvice(drawn) is { } study)
            {
                RunSummary summary = study.Run(new RunOptions { Folder = lab.Out, Threads = 2 }, Cancellation);
                EveryFailureHasAReason(summary);
                EveryFigureIsFinite();
                QuantilesAreOrdered();
                SavedModelsRepeatTheRun(study);
                BacktestsCannotSeeTheFuture(drawn);
                ForecastsFollowTheUnits(drawn);
                IdleKeysAndThreadsChangeNoForecast(study, drawn);
            }
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            string kept = Path.Combine(AppContext.BaseDirectory, "sweep", $"{seed}");
            drawn.WriteTo(kept);
            throw new InvalidOperationException($"{drawn}. The study is in {kept}", fault);
        }
    }

    [Fact]
    public void Refusals_leave_every_fitter_some_studies()
    {
        bool IsValid(int seed)
        {
            var drawn = new RandomStudy(seed);
            lab.Write("data.csv", drawn.Csv);
            return ReadFollowingAdvice(drawn) is not null;
        }

        int count = Axes.Fitters.Length;
        Assert.All(Axes.Fitters.Index(), fitter => Assert.Contains(
            Enumerable.Range(0, 6), round => IsValid(round * count + fitter.Index)));
    }

    private Study ReadFollowingAdvice(RandomStudy drawn)
    {
        try
        {
            return lab.Read(RandomStudy.Text, drawn.Settings);
        }
        catch (InputException refusal)
        {
            Assert.DoesNotMatch(Complaint, refusal.Message);
            Assert.DoesNotContain("unknown", refusal.Message);
            return drawn.RemoveKeyNamedIn(refusal.Message) ? ReadFollowingAdvice(drawn) : null;
        }
    }

    private void EveryFailureHasAReason(RunSummary summary)
    {
        foreach (Notice notice in summary.Failures.Concat(summary.Messages))
        {
            Assert.False(Complaint.IsMatch(notice.Text), notice.Text);
        }

        IEnumerable<Notice> withoutBands = summary.Messages.Where(notice => notice.Text.Contains("no bands"));
        foreach (Notice failure in summary.Failures.Concat(withoutBands))
        {
            Assert.True(StatedReason.IsMatch(failure.Text), $"{failure.Model}: {failure.Text}");
        }

        IEnumerable<string> working = lab.Table("models").Where(row => row["status"] != "failed").Select(ModelOf);
        Assert.Empty(working.Except(Rows("forecasts").Select(ModelOf)));
    }

    private void EveryFigureIsFinite()
    {
        foreach (string table in Directory.GetFiles(lab.Out, "*.csv"))
        {
            string line = File.ReadLines(table).FirstOrDefault(NotFinite.IsMatch);
            Assert.True(line is null, $"{Path.GetFileName(table)}: {line}");
        }
    }

    private void QuantilesAreOrdered()
    {
        foreach (string table in new[] { "forecasts", "backtest", "responses" }.Where(Exists))
        {
            string[] header = File.ReadLines(PathOf(table)).First().Split(',');
            foreach (ResultRow row in lab.Table(table))
            {
                double[] quantiles =
                    [.. AscendingColumns.Intersect(header).Where(column => row[column] != "").Select(row.Number)];
                Assert.True(quantiles.SequenceEqual(quantiles.Order()), $"{table}: {row}");
            }
        }
    }

    private void SavedModelsRepeatTheRun(Study study)
    {
        foreach (string name in Rows("forecasts").Select(ModelOf).Distinct())
        {
            TrainedModel saved = Lab.Host.LoadModel(Path.Combine(lab.Out, "models", $"{name}.json"));
            TrainedModel onData = saved.On(lab.PathOf("data.csv"), Cancellation);
            foreach (TrainedModel model in new[] { saved, onData })
            {
                Repeats("forecasts", name, output => model.WriteForecasts(output, model.Horizon.Value, Cancellation));
            }

            if (study.Plan.File.Impulse is { } impulse && Rows("responses").Any(row => ModelOf(row) == name))
            {
                Repeats("responses", name, output => onData.WriteResponses(output, impulse, Cancellation));
            }
        }
    }

    private void Repeats(string table, string model, Action<Stream> write)
    {
        using var output = new MemoryStream();
        write(output);
        lab.Write($"saved/{table}.csv", Encoding.UTF8.GetString(output.ToArray()));
        Assert.Equal(Lines(lab.Out, table, $"model={model}"), Lines(lab.PathOf("saved"), table));
    }

    private void IdleKeysAndThreadsChangeNoForecast(Study study, RandomStudy drawn)
    {
        bool[] removed = [.. study.Warnings.Select(warning => drawn.RemoveKeyNamedIn(warning.Message))];
        if (removed.Contains(true) && Exists("forecasts"))
        {
            Assert.Equal(Lines(lab.Out), Lines(RunAgain(drawn, drawn.Csv, "backtest=null")));
        }
    }

    private void BacktestsCannotSeeTheFuture(RandomStudy drawn)
    {
        // Interpolation reads both ends of a hole.
        if (Rows("backtest") is not [_, ..] rows || drawn.Settings.Contains("data.interpolate=true"))
        {
            return;
        }

        string origin = rows.Min(row => row["origin"]);
        string changed = drawn.CsvWith((month, y) => string.CompareOrdinal(month, origin) > 0 ? 1.5 * y : y);
        string[] FromOrigin(string folder) =>
        [
            .. ResultTable.Read(folder, "backtest", $"origin={origin}")
                .Select(row => $"{row["model"]} {row["step"]}: {row["mean"]} {row["lo80"]} {row["hi80"]}"),
        ];

        Assert.Equal(FromOrigin(lab.Out), FromOrigin(RunAgain(drawn, changed)));
    }

    private void ForecastsFollowTheUnits(RandomStudy drawn)
    {
        // Other units shift the logs, which only an intercept can make up for.
        if (!Exists("forecasts") || Exists("backtest") || drawn.Settings.Contains("models.m.intercept=false"))
        {
            return;
        }

        ResultRow[] plain = Rows("forecasts");
        ResultRow[] scaled = ResultTable.Read(RunAgain(drawn, drawn.CsvWith((_, value) => Unit * value)), "forecasts");

        Assert.Equal(plain.Select(ModelOf), scaled.Select(ModelOf));
        foreach ((ResultRow one, ResultRow other) in plain.Zip(scaled).Where(pair => pair.First["step"] == "1"))
        {
            double median = one.Number("median");
            Assert.True(
                Math.Abs(other.Number("median") / Unit - median) <= 1e-3 * Math.Abs(median) + 1e-12,
                $"{ModelOf(one)} gives {median}, and {other.Number("median") / Unit} in other units");
        }
    }

    /// <returns>The folder of the results.</returns>
    private string RunAgain(RandomStudy drawn, string csv, params string[] settings)
    {
        string folder = lab.PathOf($"again-{++reruns}");
        lab.Write("data.csv", csv);
        lab.Read(RandomStudy.Text, [.. drawn.Settings, "impulse=null", "tests=null", "omit=report", .. settings])
            .Run(new RunOptions { Folder = folder, Threads = 1 }, Cancellation);
        return folder;
    }

    private static string ModelOf(ResultRow row) => row["model"];

    private static string[] Lines(string folder, string table = "forecasts", string where = "") =>
        [.. ResultTable.Read(folder, table, where).Select(row => $"{row}")];

    private string PathOf(string table) => Path.Combine(lab.Out, $"{table}.csv");

    private bool Exists(string table) => File.Exists(PathOf(table));

    private ResultRow[] Rows(string table) => Exists(table) ? lab.Table(table) : [];
}
