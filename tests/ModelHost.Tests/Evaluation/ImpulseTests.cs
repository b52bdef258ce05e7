using ModelHost.Evaluation;

namespace ModelHost.Tests.Evaluation;

public sealed class ImpulseTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: [x]}\n";
    private const string Arx = "models: {m: {fitter: linear, order: 1, terms: [x]}}\n";

    private static readonly string River = Repository.PathOf("examples/data/ice-river.csv");
    private static readonly ImpulseOptions NoBands = new() { Horizon = 4, Replicates = 0 };

    private readonly Lab lab = new();
    private readonly (double[] Y, double[] X) arx = Lab.Arx(150);

    public ImpulseTests() => lab.Data(arx.Y, arx.X);

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_linear_system_has_the_textbook_responses()
    {
        lab.Run($$$"""
            data: {file: '{{{River}}}', target: [temp, prec, flow_jok]}
            models: {var: {fitter: linear, order: 2}}
            impulse: {shock: prec, size: [1, -2], horizon: 3, replicates: 0}
            """);

        // statsmodels: VAR(data).fit(2).orth_ma_rep(3, P=cholesky(sigma_u_mle))[:, 2, 1].
        double[] expected = [1.936026205, 1.540370332, 0.419118563, -0.184937755];
        AssertClose(expected, Responses("variable=flow_jok;size=1"));
        AssertClose(expected.Select(value => -2 * value), Responses("variable=flow_jok;size=-2"));
        Assert.Equal(0, Responses("variable=temp;size=1")[0]);
    }

    [Fact]
    public void A_shock_to_an_input_lasts_one_step_and_then_decays_with_the_target()
    {
        lab.Run(Data + Arx + "impulse: {shock: x, size: 2, horizon: 3, replicates: 0}");

        double mean = arx.X.Average(), spread = Math.Sqrt(arx.X.Average(x => (x - mean) * (x - mean)));
        AssertClose(Decay(2 * spread * Estimate("x"), Estimate("y(-1)"), 4), Responses(""));
    }

    [Fact]
    public void A_filter_of_differences_responds_on_the_original_scale()
    {
        lab.Run(Data + """
            models: {m: {fitter: {use: arima, ar: 0, ma: 1, differences: 0}, transform: diff}}
            impulse: {horizon: 3, replicates: 0}
            """);

        double[] responses = Responses("");
        AssertClose(Enumerable.Repeat(responses[0] * (1 + Estimate("ma1")), 3), responses[1..]);
    }

    [Fact]
    public void A_pool_weighs_its_members()
    {
        lab.Run(Data + """
            models: {a: {fitter: linear, order: 1}, b: {fitter: persistence}, pool: {combine: [a, b]}}
            impulse: {horizon: 3, replicates: 50}
            """);

        AssertClose(Responses("model=a").Zip(Responses("model=b"), (a, b) => (a + b) / 2), Responses("model=pool"));
        Assert.All(lab.Table("responses", "model=pool"), row => Assert.True(row.Number("lo95") < row.Number("hi95")));
    }

    [Fact]
    public void Regimes_make_the_response_depend_on_the_state_and_the_sign()
    {
        lab.Run("""
            data:
              target: y
              simulate: {length: 5000, equations: {y: "0.8 * max(y(-1), 0) + normal(0, 1)"}}
            models: {m: {fitter: {use: threshold, delay: 1}, order: 1}}
            impulse: {size: [1, -1], horizon: 1, replicates: 0, states: {low: y(-1) <= 0, high: y(-1) > 3}}
            """);

        // From a low state the next value is standard normal, and E max(Z + d, 0) is d Phi(d) + phi(d).
        Assert.Equal(0.8 * (1.0833 - 0.3989), Responses("state=low;size=1")[1], 0.05);
        Assert.Equal(0.8 * (0.0833 - 0.3989), Responses("state=low;size=-1")[1], 0.05);
        Assert.Equal(0.8, Responses("state=high;size=1")[1], 0.05);
    }

    [Fact]
    public void A_shock_is_measured_in_the_standard_deviation_of_its_own_time()
    {
        lab.Run("""
            data:
              target: y
              simulate: {length: 3000, equations: {y: "sqrt(0.5 + 0.5 * y(-1)^2) * normal(0, 1)"}}
            models: {m: {fitter: linear, order: 1, variance: garch}}
            impulse: {horizon: 0, replicates: 0, states: {calm: abs(y(-1)) < 0.1, wild: abs(abs(y(-1)) - 2) < 0.2}}
            """);

        Assert.Equal(Math.Sqrt(0.5), Responses("state=calm")[0], 0.05);
        Assert.Equal(Math.Sqrt(2.5), Responses("state=wild")[0], 0.15);
    }

    [Fact]
    public void The_band_of_a_slope_is_about_its_classical_interval_despite_holes()
    {
        (double[] y, double[] x) = Lab.Arx(400);
        (y[1], y[100], x[200]) = (double.NaN, double.NaN, double.NaN);
        lab.Data(y, x);
        lab.Run(Data + Arx + "impulse: {shock: x, horizon: 0, replicates: 400}");

        double RelativeWidth(ResultRow row, string centre) =>
            (row.Number("hi95") - row.Number("lo95")) / row.Number(centre);
        double classical = RelativeWidth(lab.Table("coefficients", "term=x")[0], "estimate");
        Assert.InRange(RelativeWidth(lab.Table("responses")[0], "response") / classical, 0.85, 1.2);
    }

    [Fact]
    public void Series_that_explode_are_drawn_again_with_a_note()
    {
        var study = lab.Read($$$"""
            data: {file: '{{{River}}}', target: flow_jok, known: [prec], transform: log, to: 1972-12-31}
            models: {m: {fitter: functional-coefficient, order: 2, terms: [prec]}}
            """).Plan;
        Member member = new Trainer(study.Series.Get(0), 1, Workers.Serial).Train(study.Models[0], ..).Members[0];

        Refits<Trainer> refits =
            new Resampler(study.Series.Get(0), 1, Workers.Serial).Run(member, 50, new RandomSource(1), again => again);

        Assert.Equal(50, refits.Results.Count);
        Assert.Contains("series exploded and were drawn again", Assert.Single(refits.Notes("the bands")));
    }

    [Fact]
    public void A_cumulative_response_is_the_running_sum_with_a_band_of_its_own()
    {
        const string Study = Data + Arx + "impulse: {shock: x, horizon: 4, replicates: 100";
        double[] Widths() => [.. lab.Table("responses").Select(row => row.Number("hi95") - row.Number("lo95"))];
        lab.Run(Study + "}");
        (double[] single, double[] widths) = (Responses(""), Widths());

        lab.Run(Study + ", cumulative: true}");

        AssertClose(single.Select((_, step) => single[..(step + 1)].Sum()), Responses("cumulative=true"));
        Assert.Equal(widths[0], Widths()[0], 1e-9);
        Assert.InRange(Widths()[4], widths.Max(), 0.98 * widths.Sum());
    }

    [Fact]
    public void A_saved_model_on_any_threads_gives_the_rows_of_its_run()
    {
        lab.Run(
            Data + """
            models: {m: {fitter: bruto, order: 1, terms: [x, trend()], transform: log}}
            impulse: {shock: [y, x], horizon: 2, replicates: 50, states: {late: trend() > 70}}
            """,
            threads: 1);
        var options = new ImpulseOptions
        {
            Shock = ["y", "x"],
            Horizon = 2,
            Replicates = 50,
            States = new Dictionary<string, string> { ["late"] = "trend() > 70" },
        };

        using var output = new MemoryStream();
        Assert.Empty(Saved().WriteResponses(output, options, TestContext.Current.CancellationToken));
        Assert.Equal(File.ReadAllBytes(Path.Combine(lab.Out, "responses.csv")), output.ToArray());
    }

    [Fact]
    public void A_model_of_a_long_series_needs_its_data_for_bands()
    {
        (double[] y, double[] x) = Lab.Arx(2100);
        string file = lab.Data(y, x);
        lab.Run(Data + Arx);
        ImpulseOptions options = NoBands with { Replicates = 50 };
        CancellationToken cancellation = TestContext.Current.CancellationToken;

        ImpulseResult alone = Saved().Impulse(options, cancellation);

        Assert.Contains("need the rows that the model was fitted to, 1 to 2100", Assert.Single(alone.Notes));
        Assert.Null(alone.Responses[1].Interval95);
        Assert.NotNull(Saved().On(file, cancellation).Impulse(options, cancellation).Responses[1].Interval95);
    }

    [Fact]
    public void The_report_draws_each_size_with_a_line_and_a_band_per_state()
    {
        lab.Read(Data + Arx + "impulse: {size: [1, -1], replicates: 50, states: {up: x > 0, down: x <= 0}}")
            .Run(new RunOptions { Folder = lab.Out }, TestContext.Current.CancellationToken);

        // The first row has no history, and the last twelve lack the inputs that follow.
        int histories = arx.X[1..^12].Count(x => x > 0);
        string[] plots = [.. Directory.GetFiles(Path.Combine(lab.Out, "plots"), "response*").Select(File.ReadAllText)];
        Assert.Equal(2, plots.Length);
        Assert.All(plots, plot => Assert.Contains($"up ({histories} histories)", plot));
        Assert.All(plots, plot => Assert.Equal(3, plot.Split("fill-opacity").Length));
    }

    [Theory]
    [InlineData("shock: z", "unknown column 'z'")]
    [InlineData("size: [1, 0]", "other than 0")]
    [InlineData("replicates: 10", "a 95% band needs 50")]
    [InlineData("states: {rare: trend() > 147}", "state 'rare' (trend()>147) has 3 of the 149 histories, and needs 10")]
    [InlineData("states: {now: y > 0}", "reads a value that the shock changes")]
    [InlineData("states: {level: y(-1)}", "one condition")]
    [InlineData("states: {typo: xx > 0}", "unknown column 'xx'")]
    public void A_faulty_request_is_refused(string keys, string cause) =>
        Assert.Contains(cause, lab.Refusal(Data + Arx + $"impulse: {{{keys}}}"));

    private static IEnumerable<double> Decay(double impact, double rate, int steps) =>
        Enumerable.Range(0, steps).Select(step => impact * Math.Pow(rate, step));

    private static void AssertClose(IEnumerable<double> expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-7);

    private double[] Responses(string where) => lab.Numbers("responses", where, "response");

    private double Estimate(string term) => lab.Numbers("coefficients", $"term={term}", "estimate")[0];

    private TrainedModel Saved() => Lab.Host.LoadModel(Path.Combine(lab.Out, "models", "m.json"));
}
