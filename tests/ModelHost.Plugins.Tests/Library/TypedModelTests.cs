using Microsoft.Extensions.DependencyInjection;
using ModelHost.Diagnostics;
using ModelHost.Fitters.Additive;
using ModelHost.Fitters.Arima;
using ModelHost.Fitters.Linear;
using ModelHost.Fitters.Parametric;
using ModelHost.Forecasters;
using ModelHost.Smoothers.Kernel;
using ModelHost.Studies;
using ModelHost.Variances;

namespace ModelHost.Plugins.Tests.Library;

/// <summary>Like a user of the package, these reference the built-in plugins and have no plugins.json.</summary>
public sealed class TypedModelTests : IDisposable
{
    private static readonly StudyHost Host = new();
    private static readonly double[] Lynx = Repository.Column("lynx.csv", "lynx");
    private static readonly ModelDefinition Line = new(new LinearFitter()) { Order = 2 };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_built_in_plugin_is_public_and_keeps_the_options_that_it_is_given()
    {
        PluginCatalog catalog = Host.Plugins.Load(folder: null);

        Assert.Equal(
            Directory.GetFiles(Repository.PathOf("plugins"), "*.csproj", SearchOption.AllDirectories).Length - 1,
            catalog.Plugins.DistinctBy(plugin => plugin.File.Path).Count());
        Assert.All(catalog.Plugins.Where(plugin => plugin.OptionsType is not null), plugin =>
        {
            var options = (PluginOptions)Activator.CreateInstance(plugin.OptionsType);
            var given = new InstanceNode(default, catalog.Create(plugin, options));
            Assert.Same(options, given.ToChoice(plugin.Kind, new Documents.Binder()).Options);
        });
    }

    [Theory]
    [InlineData("{fitter: backfitting, order: 2, transform: log}")]
    [InlineData("{fitter: threshold, order: 2, transform: [log, diff]}")]
    [InlineData("{fitter: linear, order: 1, transform: {use: deseason, period: 10}}")]
    public void The_prediction_at_the_past_of_a_row_is_its_fitted_value(string definition)
    {
        TrainedModel model = Host.Fit(definition, Series(Lynx));
        int[] rows = [3, 50, 113];

        IReadOnlyList<double> means = model.Predict(rows.Select(row => Series(Lynx[..row]))).Single();

        Assert.All(rows, (row, i) => Assert.Equal(model.Fitted[0][row], means[i], 1e-8 * Math.Abs(means[i])));
    }

    [Fact]
    public void A_model_with_a_state_predicts_from_its_whole_history()
    {
        var arima = new ModelDefinition(new ArimaFitter(new ArimaOptions())) { Forecaster = new Skeleton() };
        TrainedModel model = Host.Fit(arima, Series(Lynx));

        Assert.Equal(model.Forecast(1)[0].Summary.Mean, model.Predict(Series(Lynx))[0][0], 8);
    }

    [Fact]
    public void A_vector_model_predicts_each_target_from_a_short_history_and_an_input()
    {
        double[] other = [.. Lynx.Reverse()], input = [.. Lynx.Select((_, t) => Math.Sin(t))];
        TrainedModel model = Host.Fit(
            Line with { Order = 1, Terms = ["x"] },
            new SeriesData { Targets = { ["a"] = Lynx, ["b"] = other }, Known = { ["x"] = input } });
        var history = new SeriesData { Targets = { ["b"] = [20], ["a"] = [10] }, Known = { ["x"] = [0, 3] } };

        var means = model.Predict(history);

        double[] values = [1, 10, 20, 3];
        Assert.All(model.Equations, (equation, target) => Assert.Equal(
            equation.Coefficients.Zip(values, (one, value) => one.Estimate * value).Sum(), means[target][0], 8));
    }

    [Theory]
    [InlineData(new[] { 1.0 }, "histories[1]: the forecast needs y at time 0")]
    [InlineData(new[] { 1, 2, double.NaN }, "histories[1]: the forecast needs y at time 3")]
    public void A_history_that_lacks_a_value_is_refused(double[] history, string cause) => Assert.StartsWith(
        cause, Refusal(() => Host.Fit(Line, Series(Lynx)).Predict(Series([1, 2]), Series(history))));

    [Fact]
    public void An_instance_needs_no_attribute_and_is_the_one_that_runs()
    {
        var smoother = new CountingSmoother(new LocalLinearSmoother(new KernelOptions()));
        var model = new ModelDefinition(new Backfitting()) { Smoother = smoother, Order = 1, Transform = ["log"] };

        TrainedModel fit = Host.Fit(model, Series(Lynx));
        fit.Save(folder.PathOf("model.json"));

        Assert.NotEqual(0, smoother.Calls);
        Assert.Equal(fit.Forecast(2), Host.LoadModel(folder.PathOf("model.json")).Forecast(2));
    }

    [Fact]
    public void A_registered_plugin_is_named_in_models_and_saved_ones_and_gets_its_services()
    {
        using ServiceProvider services = new ServiceCollection()
            .AddModelHost()
            .AddModelHostPlugin<Drifting>()
            .AddModelHostPlugin<Drifting>()
            .AddSingleton(new Drift(100))
            .BuildServiceProvider();
        StudyHost host = services.GetRequiredService<StudyHost>();

        host.Fit("{fitter: persistence, forecaster: {use: drifting, times: 2}, intervals: plug-in}", Series(Lynx))
            .Save(folder.PathOf("model.json"));

        Assert.Equal(Lynx[^1] + 200, host.LoadModel(folder.PathOf("model.json")).Forecast(1)[0].Summary.Mean);
        Assert.Contains("'drifting', which is not loaded", Refusal(() => Host.LoadModel(folder.PathOf("model.json"))));
        Assert.Contains("is no plugin", Refusal(() => new ServiceCollection().AddModelHostPlugin<Drift>()));
    }

    [Fact]
    public void A_forecaster_that_fills_its_own_paths_sees_the_fitters_predictor_and_cannot_drop_a_variance()
    {
        var forecaster = new Analytic();
        ModelDefinition model = Line with { Forecaster = forecaster };

        Assert.Equal(0, Host.Fit(model, Series(Lynx)).Forecast(1)[0].Summary.Mean);
        Assert.Same(typeof(LinearFitter).Assembly, forecaster.Seen.GetType().Assembly);
        TrainedModel varying = Host.Fit(model with { Variance = new Garch() }, Series(Lynx));
        Assert.Contains("remove `variance`", Assert.Throws<ModelException>(() => varying.Forecast(1)).Message);
    }

    [Fact]
    public void A_model_that_could_not_be_loaded_again_is_not_saved()
    {
        string path = folder.PathOf("model.json");
        void Save(IForecaster forecaster) => Host.Fit(Line with { Forecaster = forecaster }, Series(Lynx)).Save(path);

        Assert.Contains("Mark it [Forecaster(\"unmarked\"", Refusal(() => Save(new Unmarked())));
        Assert.Contains("does not keep its DriftOptions", Refusal(() => Save(new Forgetful(new DriftOptions()))));
        Assert.False(File.Exists(path));
    }

    [Fact]
    public void Options_and_keys_meet_the_checks_of_a_study()
    {
        string Refused(ModelDefinition model) => Refusal(() => Host.Fit(model, Series(Lynx)));
        ModelDefinition By(IFitter fitter) => Line with { Fitter = fitter };
        Term foreign = new SeriesData { Targets = { ["x"] = [], ["y"] = [] } }.ParseTerm("y(-1)");

        Assert.StartsWith("model.Fitter: `min-weight` must be", Refused(By(new Bruto(new() { MinWeight = 2 }))));
        Assert.Contains("not 'NaN'", Refused(By(new Bruto(new() { MinWeight = double.NaN }))));
        Assert.Contains("in ascending order", Refused(By(new ThresholdFitter(new() { Thresholds = [2, 1] }))));
        Assert.Contains("made for other columns", Refused(By(new ThresholdFitter(new() { By = [foreign] }))));
        Assert.StartsWith("model.Terms[1]: ", Refused(Line with { Terms = ["y(-3)", "z(-1)"] }));
        Assert.Contains("unknown transform 'lgo'", Refused(Line with { Transform = ["lgo"] }));
        Assert.Contains("a rising range", Refused(Line with { Order = new IntRange(3, 1) }));
        Assert.Contains("squares only", Refused(By(new ArimaFitter(new())) with { Loss = Loss.Huber, Order = 0 }));
        Assert.Contains(
            "REML needs a smoother with a basis",
            Refused(Line with { Smoother = new KernelSmoother(new()), Smoothing = SmoothingCriterion.Reml }));
        Assert.Contains("`order` must be", Refusal(() => Host.Test(new Keenan(new() { Order = 0 }), Series(Lynx))));
    }

    [Theory]
    [InlineData(0, 1, null, "must be positive")]
    [InlineData(2, 3, null, "at least the horizon of 3")]
    [InlineData(500, 1, null, "needs 7 rows, and the series has 0 before its last 500")]
    [InlineData(20, 1, 5, "needs 7 rows, and the window has 5")]
    public void A_backtest_that_cannot_be_done_is_refused(int last, int horizon, int? window, string cause)
    {
        var options = new BacktestOptions { Last = last, Horizon = horizon, Window = window };

        Assert.Contains(cause, Refusal(() => Host.Fit(Line, Series(Lynx)).Backtest(options)));
    }

    [Fact]
    public void A_model_on_other_data_has_no_residuals_of_them() =>
        Assert.Throws<InvalidOperationException>(() => Host.Fit(Line, Series(Lynx)).On(Series(Lynx[..50])).Residuals);

    private static SeriesData Series(double[] y) => new() { Targets = { ["y"] = y } };

    private static string Refusal(Action action) => Assert.Throws<InputException>(action).Message;

    private sealed record Drift(double Size);

    private sealed record DriftOptions : PluginOptions
    {
        public int Times { get; init; } = 1;
    }

    [Forecaster("drifting", "Adds a drift that a service gives.")]
    private sealed class Drifting(DriftOptions options, Drift drift) : IForecaster
    {
        public SamplePaths Forecast(ForecastRequest request)
        {
            var simulation = new Simulation(request, count: 1);
            while (simulation.Step <= request.Horizon)
            {
                simulation.Advance([[options.Times * drift.Size]]);
            }

            return simulation.Paths;
        }
    }

    private sealed class Analytic : IForecaster
    {
        public IPredictor Seen { get; private set; }

        public SamplePaths Forecast(ForecastRequest request)
        {
            Seen = request.Predictor;
            return new SamplePaths(1, request.Horizon, count: 2);
        }
    }

    private class Unmarked : IForecaster
    {
        public SamplePaths Forecast(ForecastRequest request) => new Skeleton().Forecast(request);
    }

    [Forecaster("forgetful", "Takes options, and drops them.")]
    private sealed class Forgetful : Unmarked
    {
        public Forgetful(DriftOptions options) => ArgumentNullException.ThrowIfNull(options);
    }
}
