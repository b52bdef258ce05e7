using System.Globalization;

namespace ModelHost.Tests.Execution;

public sealed class RunTests : IDisposable
{
    private const string Study = """
        data:
          simulate: {length: 80, replicates: 3, equations: {y: "sin(2 * y(-1)) + normal(0, 0.5)"}}
        tests: [{use: tar-f, order: 1, delay: [1, 2]}]
        models:
          additive:
            {fitter: bruto, smoother: [pspline, supersmoother], order: 2, forecaster: {use: bootstrap, paths: 50}}
          ar: {fitter: linear, order: 1 to 2, forecaster: {use: monte-carlo, paths: 50}}
          pool: {combine: [additive, ar]}
        forecast: {horizon: 3}
        backtest: {last: 12, horizon: 2, refit: 6}
        """;

    private readonly Lab lab = new();

    private RunOptions Options => new() { Folder = lab.Out, Threads = 2 };

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Threads_and_the_locale_change_no_byte()
    {
        lab.Read(Study).Run(Options with { Threads = 1, Folder = lab.PathOf("plain") });
        var swedish = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (swedish.NumberFormat.NumberDecimalSeparator, swedish.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = swedish;
        lab.Read(Study).Run(Options);

        Assert.Contains("report.html", ResultTable.Files(lab.Out).Keys);
        Assert.Equal(ResultTable.Files(lab.PathOf("plain")), ResultTable.Files(lab.Out));
    }

    [Fact]
    public void Other_models_change_no_figure_of_a_model()
    {
        lab.Run(Study);
        string[] together = [.. lab.Table("backtest", "model=ar").Select(row => $"{row}")];
        lab.Read(Study, "models.additive=null", "models.pool=null").Run(Options);

        Assert.Equal(together, lab.Table("backtest").Select(row => $"{row}"));
    }

    [Fact]
    public void An_interrupted_run_leaves_the_earlier_results_and_resumes_to_the_same_bytes()
    {
        lab.Read(Study).Run(Options with { Folder = lab.PathOf("whole") });
        lab.Read(Study, "seed=2").Run(Options);
        var earlier = ResultTable.Files(lab.Out);

        Interrupt(after: 10);
        Assert.Equal(earlier, ResultTable.Files(lab.Out));

        // A kill in the middle of a write leaves part of a record.
        File.AppendAllText(
            Directory.GetFiles(lab.Out, "*.journal", SearchOption.AllDirectories)[0], new string('\x01', 50));
        List<int> done = [];
        lab.Read(Study)
            .Run(Options with { Resume = true, Progress = new Watcher(progress => done.Add(progress.Done)) });

        Assert.Equal(10, done[0]);
        Assert.Equal(ResultTable.Files(lab.PathOf("whole")), ResultTable.Files(lab.Out));
    }

    [Fact]
    public void Resuming_is_refused_when_the_study_or_the_data_have_changed()
    {
        const string OnFile = "data: {file: data.csv, target: y}\nmodels: {ar: {fitter: linear, order: [1, 2, 3]}}";
        string Refusal(params string[] settings) =>
            Assert.Throws<InputException>(() => lab.Read(OnFile, settings).Run(Options with { Resume = true })).Message;
        lab.Data(Lab.Arx(50).Y);
        Interrupt(after: 2, OnFile);

        Assert.Contains("versions of: the study.", Refusal("seed=9"));
        lab.Data(Lab.Arx(50, seed: 2).Y);
        Assert.Contains("versions of: the data.", Refusal());
    }

    [Fact]
    public void Shards_merge_to_the_same_bytes_and_a_missing_one_is_named()
    {
        lab.Read(Study).Run(Options with { Folder = lab.PathOf("whole") });
        Study study = lab.Read(Study);
        study.RunShard(3, 3, Options);
        study.RunShard(1, 3, Options);

        Assert.Contains("in shards 2 of 3", Assert.Throws<InputException>(() => study.Merge(Options)).Message);
        study.RunShard(2, 3, Options);
        study.Merge(Options);
        Assert.Equal(ResultTable.Files(lab.PathOf("whole")), ResultTable.Files(lab.Out));
    }

    [Fact]
    public void A_plain_run_keeps_the_work_of_shards_and_another_study_is_refused_until_it_is_cancelled()
    {
        lab.Read(Study).RunShard(1, 2, Options);
        Study other = lab.Read(Study, "seed=2");
        Assert.Contains("`modelhost cancel`", Assert.Throws<InputException>(() => other.Run(Options)).Message);

        List<int> done = [];
        lab.Read(Study).Run(Options with { Progress = new Watcher(progress => done.Add(progress.Done)) });
        Assert.InRange(done[0], 1, done[^1] - 1);

        lab.Read(Study).RunShard(1, 2, Options);
        UnfinishedRun.Discard(lab.Out);
        Assert.Empty(other.Run(Options).Failures);
    }

    [Fact]
    public void A_run_that_starts_afresh_says_so()
    {
        Interrupt(after: 3);
        List<string> notes = [];
        lab.Read(Study, "seed=2").Run(Options with { Log = notes.Add });

        Assert.Contains("starts afresh", Assert.Single(notes));
    }

    [Fact]
    public void A_second_run_into_a_busy_folder_is_refused()
    {
        Study second = lab.Read(Study);
        string refusal = null;
        lab.Read(Study).Run(Options with
        {
            Progress = new Watcher(_ => refusal ??= Assert.Throws<InputException>(() => second.Run(Options)).Message),
        });

        Assert.Contains("another run is writing to this folder", refusal);
    }

    private void Interrupt(int after, string study = Study)
    {
        using var interrupt = new CancellationTokenSource();
        var watcher = new Watcher(progress =>
        {
            if (progress.Done == after)
            {
                interrupt.Cancel();
            }
        });
        Assert.ThrowsAny<OperationCanceledException>(
            () => lab.Read(study).Run(Options with { Threads = 1, Progress = watcher }, interrupt.Token));
    }

    private sealed class Watcher(Action<RunProgress> watch) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => watch(value);
    }
}
