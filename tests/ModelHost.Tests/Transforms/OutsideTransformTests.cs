using Microsoft.Extensions.DependencyInjection;
using ModelHost.Conformance;

namespace ModelHost.Tests.Transforms;

public sealed class OutsideTransformTests : IDisposable
{
    private static readonly StudyHost Host = new ServiceCollection()
        .AddModelHost()
        .AddModelHostPlugin<OwnLog>()
        .AddModelHostPlugin<Centring>()
        .BuildServiceProvider()
        .GetRequiredService<StudyHost>();

    private readonly Lab lab = new();

    public OutsideTransformTests() => lab.Data(Lab.Arx(80).Y);

    public enum Flaw
    {
        None,
        Throws,
        GivesNan,
        GivesInfinity,
        DropsARow,
        InvertsToNan,
        InvertsWrongly,
        Peeks,
        FillsHoles,
        ForgetsItsMean,
    }

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_function_and_its_inverse_forecast_as_the_built_in_log_does()
    {
        Run("[[log], [own-log]]");

        Assert.Equal(3, Means("m/log").Length);
        Assert.Equal(Means("m/log"), Means("m/own-log"), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Contains("\"own-log\"", File.ReadAllText(Path.Combine(lab.Out, "run.json")));
    }

    [Fact]
    public void It_is_saved_with_its_estimates_beside_built_in_ones()
    {
        Run("[own-log, centring, diff]");
        string path = Path.Combine(lab.Out, "models", "m.json");

        Assert.Equal(Means("m"), Host.LoadModel(path).Forecast(3).Select(row => row.Summary.Mean));
        Assert.Contains(
            "needs the transform 'own-log'", Assert.Throws<InputException>(() => Lab.Host.LoadModel(path)).Message);
    }

    [Theory]
    [InlineData("throws", "transform 'centring' threw InvalidOperationException")]
    [InlineData("gives-nan", "transform 'centring': y at time 1 is")]
    [InlineData("gives-infinity", "which it maps to Infinity")]
    [InlineData("drops-a-row", "transform 'centring' returned 79 values for 80 rows")]
    [InlineData("inverts-to-nan", "transform 'centring' mapped a path's value")]
    public void A_faulty_one_fails_only_its_model(string flaw, string message)
    {
        Run($"[[log], [{{use: centring, flaw: {flaw}}}]]");

        Assert.Equal(3, Means("m/log").Length);
        Assert.Empty(Means("m/centring"));
        Assert.Contains(message, lab.Table("models").Single(row => row["model"] == "m/centring")["message"]);
    }

    [Theory]
    [InlineData(Flaw.None, "")]
    [InlineData(Flaw.DropsARow, "works on ordinary input")]
    [InlineData(Flaw.InvertsWrongly, "maps paths back")]
    [InlineData(Flaw.Peeks, "reads no later row")]
    [InlineData(Flaw.FillsHoles, "keeps holes")]
    [InlineData(Flaw.ForgetsItsMean, "survives saving")]
    public void The_checks_find_each_flaw(Flaw flaw, string property) => Assert.Equal(
        property == "" ? null : property,
        PluginChecks.Run(new Centring(new() { Flaw = flaw }))
            .LastOrDefault(result => result.Verdict == Verdict.Failed)?.Property);

    private void Run(string transform) => Host.Read(lab.Write("study.yaml", $$"""
        data: {file: data.csv, target: y}
        models:
          m: {fitter: linear, order: 1, forecaster: skeleton, transform: {{transform}}}
        forecast: {horizon: 3}
        omit: report
        """)).Run(new RunOptions { Folder = lab.Out });

    private double[] Means(string model) =>
        [.. lab.Table("forecasts").Where(row => row["model"] == model).Select(row => row.Number("mean"))];

    [Transform("own-log", "For a test.")]
    public sealed class OwnLog : ValueTransform
    {
        public override double Forward(double y) => Math.Log(y);

        public override double Inverse(double z) => Math.Exp(z);
    }

    public sealed record CentringOptions : PluginOptions
    {
        public Flaw Flaw { get; init; }
    }

    [Transform("centring", "For a test.")]
    public sealed class Centring(CentringOptions options) : ITransform
    {
        public FittedTransform Fit(ReadOnlySpan<double> values, long start, int? period) => options.Flaw == Flaw.Throws
            ? throw new InvalidOperationException("a bug")
            : new(new CentringMap(values.ToArray().Where(double.IsFinite).Average(), options.Flaw));

        public ISeriesMap Load(SavedPredictor saved) =>
            options.Flaw == Flaw.ForgetsItsMean ? new CentringMap(0, Flaw.None) : saved.Read<CentringMap>();
    }

    private sealed record CentringMap(double Mean, Flaw Flaw) : ISeriesMap
    {
        public double[] Apply(ReadOnlySpan<double> values, long start)
        {
            double centre = Flaw switch
            {
                Flaw.GivesNan => double.NaN,
                Flaw.GivesInfinity => double.NegativeInfinity,
                Flaw.Peeks => values[^1],
                _ => Mean,
            };
            return Array.ConvertAll(
                values[(Flaw == Flaw.DropsARow ? 1 : 0)..].ToArray(),
                value => Flaw == Flaw.FillsHoles && double.IsNaN(value) ? 0 : value - centre);
        }

        public void Invert(SamplePaths paths, int target, Frame past)
        {
            for (int step = 1; step <= paths.Horizon; step++)
            {
                foreach (ref double value in paths[target, step].Span)
                {
                    value += Flaw switch { Flaw.InvertsToNan => double.NaN, Flaw.InvertsWrongly => 0, _ => Mean };
                }
            }
        }
    }
}
