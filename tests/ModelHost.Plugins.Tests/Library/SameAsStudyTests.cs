using ModelHost.Diagnostics;
using ModelHost.Fitters.Additive;
using ModelHost.Fitters.Parametric;
using ModelHost.Forecasters;
using ModelHost.Selectors;
using ModelHost.Smoothers.PSpline;

namespace ModelHost.Plugins.Tests.Library;

/// <summary>What a typed model gives in memory is, to the last digit, what the same study writes.</summary>
public sealed class SameAsStudyTests(SameAsStudyTests.WrittenStudy study) : IClassFixture<SameAsStudyTests.WrittenStudy>
{
    public static TheoryData<string> Names => ["additive", "regimes"];

    [Theory]
    [MemberData(nameof(Names))]
    public void Fitted_values_and_residuals(string name)
    {
        TrainedModel model = study.Fit(name);
        ResultRow[] rows = study.Table("fitted", $"model={name}");

        Assert.Equal(rows.Length, model.Fitted[0].Count(double.IsFinite));
        Assert.All(rows, row => Assert.Equal(
            (row.Number("fitted"), row.Number("residual")),
            (model.Fitted[0][(int)row.Number("time") - 1], model.Residuals[0][(int)row.Number("time") - 1])));
    }

    [Fact]
    public void Curves() => Assert.Equal(
        study.Table("curves", "model=additive").Select(row => (row["term"], row.Number("x"), row.Number("estimate"))),
        study.Fit("additive").Equations[0].Curves
            .SelectMany(curve => curve.X.Zip(curve.Estimates, (x, estimate) => (curve.Term, x, estimate))));

    [Theory]
    [MemberData(nameof(Names))]
    public void Forecasts_and_the_paths_behind_them(string name)
    {
        TrainedModel model = study.Fit(name);
        ResultRow[] rows = study.Table("forecasts", $"model={name}");

        SamplePaths paths = model.Paths(horizon: 3);

        Assert.Equal(
            rows.Select(row => (row["time"], row.Number("mean"), row.Number("hi95"))),
            model.Forecast(3).Select(one => (one.Time, one.Summary.Mean, one.Summary.Interval95.Value.To)));
        Assert.Equal(name == "additive" ? 500 : 2000, paths.Count);
        Assert.All(rows, (row, i) => Assert.Equal(row.Number("mean"), paths[0, i + 1].ToArray().Average(), 10));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_backtest_and_its_scores(string name)
    {
        BacktestResult backtest =
            study.Fit(name).Backtest(new BacktestOptions { Last = 30, Horizon = 2, Refit = 12, Window = 250 });

        Assert.Equal(
            study.Table("backtest", $"model={name}")
                .Select(row => (row["origin"], row["time"], row.Number("actual"), row.Number("median"))),
            backtest.Forecasts.Select(one => (one.Origin, one.Forecast.Time, one.Actual, one.Forecast.Summary.Median)));
        string[] columns = ["step", "count", "bias", "mse", "mae", "mase", "crps", "coverage80", "coverage95"];
        Assert.Equal(
            study.Table("scores", $"model={name}").Select(row => columns.Select(one => (double?)row.Number(one))),
            backtest.Scores.Select(s => (IEnumerable<double?>)
                [s.Step, s.Count, s.Bias, s.Mse, s.Mae, s.Mase, s.Crps, s.Coverage80, s.Coverage95]));
        Assert.Equal(
            study.Table("diagnostics", $"model={name};check=origins").Sum(row => row.Number("value")),
            backtest.OriginsLeftOut);
        Assert.NotEqual(0, backtest.OriginsLeftOut);
    }

    [Theory]
    [InlineData("")]
    [MemberData(nameof(Names))]
    public void Tests_of_the_data_and_of_residuals(string name)
    {
        ITest[] tests = [new LjungBox(new PortmanteauOptions()), new Bds(new BdsOptions())];

        IEnumerable<TestResult> results = tests
            .Select(test => name == "" ? study.Host.Test(test, study.Data) : study.Fit(name).Test(test))
            .SelectMany(outcomes => outcomes.Single().Results);

        Assert.Equal(
            study.Table("tests", $"model={name};subject={(name == "" ? "data" : "residuals")}")
                .Select(row => (row["test"], row.Number("statistic"), row.Number("p_value"))),
            results.Select(result => (result.Test, result.Statistic, result.PValue)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_saved_model_keeps_the_options_of_its_instances(string name)
    {
        using var folder = new ScratchFolder();

        study.Fit(name).Save(folder.PathOf("model.json"));

        Assert.Equal(study.Saved(name).Forecast(3), study.Host.LoadModel(folder.PathOf("model.json")).Forecast(3));
    }

    /// <summary>A study of a positive series with an input and two holes, and the same models as types.</summary>
    public sealed class WrittenStudy : IDisposable
    {
        private const long Seed = 7;

        private readonly ScratchFolder folder = new();

        public WrittenStudy()
        {
            var random = new RandomSource(seed: 3);
            double[] x = [.. Enumerable.Range(0, 303).Select(_ => random.NextNormal())], y = new double[300];
            for (int t = 1; t < y.Length; t++)
            {
                y[t] = Math.Sin(2 * y[t - 1]) + 0.3 * x[t] + 0.3 * random.NextNormal();
            }

            y = [.. y.Select((value, t) => t is 100 or 285 ? double.NaN : Math.Exp(value))];
            Data = new SeriesData { Targets = { ["y"] = y }, Known = { ["x"] = x } };
            IEnumerable<string> lines = x.Select((input, t) => FormattableString.Invariant(
                $"{t + 1},{(t < y.Length && !double.IsNaN(y[t]) ? y[t] : null)},{input}\n"));
            folder.Write("data.csv", "t,y,x\n" + string.Concat(lines));
            string path = folder.Write("study.yaml", $$$"""
                seed: {{{Seed}}}
                data: {file: data.csv, target: y, known: x}
                tests: [{use: [ljung-box, bds], on: [data, residuals]}]
                models:
                  additive:
                    fitter: {use: bruto, min-weight: 0.02}
                    smoother: {use: pspline, knots: 8}
                    selector: aic
                    smoothing: gcv
                    loss: huber
                    forecaster: {use: monte-carlo, paths: 500}
                    order: 2
                    terms: [linear(x)]
                    transform: [{use: log, shift: 0.1}, standardize]
                  regimes:
                    fitter: {use: threshold, by: abs(y(-1) - 1), replicates: 0}
                    order: 1 to 2
                    intercept: false
                forecast: {horizon: 3}
                backtest: {last: 30, horizon: 2, refit: 12, window: 250}
                omit: report
                """);
            Assert.Empty(Host.Read(path).Run(new RunOptions { Folder = folder.PathOf("out") }).Failures);
        }

        public StudyHost Host { get; } = new();

        public SeriesData Data { get; }

        public TrainedModel Fit(string name) =>
            Host.Fit((name == "additive" ? Additive() : Regimes()) with { Name = name }, Data, Seed);

        public TrainedModel Saved(string name) => Host.LoadModel(folder.PathOf($"out/models/{name}.json"));

        public void Dispose() => folder.Dispose();

        internal ResultRow[] Table(string name, string where) => ResultTable.Read(folder.PathOf("out"), name, where);

        private static ModelDefinition Additive() => new(new Bruto(new BrutoOptions { MinWeight = 0.02 }))
        {
            Smoother = new PSplineSmoother(new PSplineOptions { Knots = 8 }),
            Selector = new Aic(),
            Smoothing = SmoothingCriterion.Of(new Gcv()),
            Loss = Loss.Huber,
            Forecaster = new MonteCarlo(new PathOptions { Paths = 500 }),
            Order = 2,
            Terms = ["linear(x)"],
            Transform = ["{use: log, shift: 0.1}", "standardize"],
        };

        private ModelDefinition Regimes() =>
            new(new ThresholdFitter(new ThresholdOptions { By = [Data.ParseTerm("abs(y(-1) - 1)")], Replicates = 0 }))
            {
                Order = new IntRange(1, 2),
                Intercept = false,
            };
    }
}
