using System.Globalization;
using System.Text;

namespace ModelHost.Tests.Studies;

public sealed class SimulationTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Equations_run_in_order_from_zeros_after_the_burn_in()
    {
        lab.Run("""
            data:
              target: y
              simulate: {length: 5, burn-in: 2, equations: {t: t(-1) + 1, y: t^2 + t(-2)}}
            models: {naive: {fitter: persistence}}
            """);

        Assert.Equal([9 + 1, 16 + 2, 25 + 3, 36 + 4, 49 + 5], lab.Numbers("observed", "series=1", "value"));
    }

    [Fact]
    public void Replicates_are_summed_up_and_recover_the_process()
    {
        lab.Run("""
            data:
              target: y
              known: x
              simulate:
                length: 200
                replicates: 60
                equations:
                  x: uniform(-1, 1)
                  y: 0.5 * y(-1) + 2 * x + normal(0, 0.5)
            tests: [{use: ljung-box, order: 5, on: [data, arx]}]
            models:
              arx: {fitter: linear, order: 1 to 3, terms: x, forecaster: skeleton}
              naive: {fitter: persistence, forecaster: skeleton}
            forecast: {horizon: 2}
            backtest: {last: 20}
            """);

        double[] slopes = lab.Numbers("coefficients", "term=x", "estimate");
        ResultRow summary = Assert.Single(lab.Table("summary-coefficients", "term=x"));
        Assert.Equal(60, slopes.Distinct().Count());
        Assert.Equal(slopes.Average(), summary.Number("mean"), 12);
        Assert.Equal(2, summary.Number("mean"), 0.03);
        Assert.Equal(0.5 / Math.Sqrt(200 / 3.0), summary.Number("sd"), 0.015);
        Assert.InRange(lab.Numbers("summary-orders", "order=1", "share")[0], 0.9, 1);
        Assert.Equal([1, 2], lab.Numbers("summary-scores", "", "mean_rank"));
        Assert.Equal(1, lab.Numbers("summary-tests", "model=", "rejected05")[0], 0.02);
        Assert.InRange(lab.Numbers("summary-tests", "model=arx", "rejected05")[0], 0, 0.15);
        Assert.Equal(1, lab.Numbers("summary-terms", "model=arx;term=y(-1)", "kept")[0]);
    }

    [Fact]
    public void An_exploding_process_names_its_equation()
    {
        InputException fault = Assert.Throws<InputException>(() => lab.Run("""
            data:
              simulate: {length: 50, equations: {y: y(-1)^2 + 2}}
            models: {naive: {fitter: persistence}}
            """));

        Assert.Contains("study.yaml:2:41: y is 1.78E+202 at row 10 of the burn-in of replicate 1", fault.Message);
    }

    [Fact]
    public void An_explosion_names_its_scenario_and_row()
    {
        const string Study = """
            data:
              simulate: {length: 300, burn-in: 0, parameters: {a: [0.5, 10]}, equations: {y: a * y(-1) + 9}}
            models: {naive: {fitter: persistence}}
            """;

        Assert.Matches(@"y is 1E\+15[01] at row 15[01] of replicate 1 of scenario a=10: ", lab.Refusal(Study));
        Assert.Contains(
            lab.Read(Study, "data.simulate.length=40").Notes,
            note => note.Contains("the process explodes") && note.Contains("of replicate 1 of scenario a=10"));
    }

    [Fact]
    public void Scenarios_cross_processes_lengths_and_parameters()
    {
        lab.Run("""
            data:
              simulate:
                length: [20, 30]
                parameters: {s: [0.5, 1], fixed: 3}
                processes: {up: {y: fixed + s}, down: {y: fixed - s}}
            models: {naive: {fitter: persistence}}
            """);

        string[] names =
        [
            .. from process in new[] { "up", "down" }
               from length in new[] { 20, 30 }
               from s in new[] { "0.5", "1" }
               select $"{process}/length={length}/s={s}/1",
        ];
        Assert.Equal(names, lab.Table("models").Select(row => row["series"]));
        Assert.Equal(Enumerable.Repeat(2.5, 30), lab.Numbers("observed", "series=down/length=30/s=0.5/1", "value"));
    }

    [Fact]
    public void More_scenarios_and_replicates_change_no_draw_of_a_series_or_a_forecast()
    {
        const string Study = """
            data:
              simulate: {length: 60, replicates: 2, processes: {line: {y: "0.5 * y(-1) + normal(0, 1)"}}}
            models: {ar: {fitter: linear, order: 1}}
            forecast: {horizon: 2}
            """;
        lab.Run(Study, into: "alone");
        lab.Run(Study.Replace(
            "60, replicates: 2, processes: {", "[40, 60], replicates: 3, processes: {new: {y: 'uniform(0, 1)'}, "));

        foreach ((string table, string column) in new[] { ("observed", "value"), ("forecasts", "hi95") })
        {
            Assert.Equal(
                ResultTable.Read(lab.PathOf("alone"), table, "series=2").Select(row => row.Number(column)),
                lab.Numbers(table, "series=line/length=60/2", column));
        }

        string saved = Directory.GetDirectories(lab.PathOf("out/models"), "line_length_60_2*").Single() + "/ar.json";
        Assert.Equal(
            lab.Numbers("forecasts", "series=line/length=60/2;step=2", "hi95")[0],
            Lab.Host.LoadModel(saved).Forecast(2)[1].Summary.Interval95.Value.To);
    }

    // Each share is the distribution function at the cut, from R's pt, pexp and pnorm.
    [Theory]
    [InlineData("student(1)", 1, 0.75)]
    [InlineData("student(4)", -2, 0.058058)]
    [InlineData("exponential(2)", 0.5, 0.632121)]
    [InlineData("bernoulli(0.3)", 0.5, 0.7)]
    [InlineData("sign(normal(1, 1))", 0, 0.158655)]
    [InlineData("floor(uniform(-2, 2))", -1.5, 0.25)]
    [InlineData("if(bernoulli(0.2), -1, 1)", 0, 0.2)]
    [InlineData("if(1 > 0, uniform(0, 1), log(-1))", 0.4, 0.4)]
    public void Draws_and_functions_follow_their_laws(string equation, double cut, double share)
    {
        double[] values =
        [
            .. Simulate($"data: {{simulate: {{length: 40000, equations: {{y: '{equation}'}}}}}}").Skip(1)
                .Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture)),
        ];

        Assert.Equal(share, values.Average(value => value < cut ? 1 : 0), 4 * Math.Sqrt(share * (1 - share) / 40_000));
    }

    [Theory]
    [InlineData("length: 9", "needs either `equations` or `processes`")]
    [InlineData("length: [9, 9], equations: {y: 1}", "`length` lists a value twice")]
    [InlineData("length: 9, parameters: {s: []}, equations: {y: s}", "`s` lists no value")]
    [InlineData("length: 9, parameters: {s: 1}, equations: {y: 1}", "no equation uses the parameter 's'")]
    [InlineData("length: 9, parameters: {y: 1}, equations: {y: 1}", "'y' has a meaning already")]
    [InlineData("length: 9, parameters: {sigma: 1}, equations: {y: sigme}", "Did you mean 'sigma'?")]
    [InlineData("length: 9, processes: {a: {y: 1}, b: {x: 1}}", "process 'b' has no equation for y")]
    [InlineData("length: 9, processes: {a/b: {y: 1}}", "a name with no slash")]
    [InlineData("length: 9, equations: {y: bernoulli(2)}", "outside its domain")]
    [InlineData("length: 9, equations: {y: 1}, truth: {y(-1): phi}", "unknown parameter 'phi'")]
    [InlineData("length: 9, equations: {y: 1}, truth: {z: {y(-1): 1}}", "unknown process, target or regime 'z'")]
    [InlineData("length: 2 to 1500, equations: {y: 1}", "limit of 1000 scenarios")]
    public void A_faulty_simulation_is_refused(string keys, string message) => Assert.Contains(
        message, lab.Refusal($"data: {{target: y, simulate: {{{keys}}}}}\nmodels: {{naive: {{fitter: persistence}}}}"));

    [Fact]
    public void The_printed_series_are_those_that_a_run_sees()
    {
        const string Study = """
            data:
              target: y
              simulate:
                length: 30
                replicates: 2
                processes: {ma: {a: "normal(0, 1)", y: a + a(-1)}, flat: {y: "uniform(0, 1)"}}
            models: {naive: {fitter: persistence}}
            """;
        lab.Run(Study);
        string[] lines = Simulate(Study);

        Assert.Equal("series,time,a,y", lines[0]);
        Assert.StartsWith("flat/2,30,,", lines[^1]);
        Assert.Equal(
            lab.Table("observed").Select(row => $"{row["series"]},{row["time"]},{row["value"]}"),
            lines.Skip(1).Select(line => line.Split(',')).Select(cells => $"{cells[0]},{cells[1]},{cells[3]}"));
    }

    [Fact]
    public void A_saved_model_gives_series_with_its_own_dynamics()
    {
        lab.Data(Lab.Arx(300).Y);
        lab.Run("data: {file: data.csv, target: y}\nmodels: {ar: {fitter: linear, order: 1}}");
        TrainedModel model = Lab.Host.LoadModel(lab.PathOf("out/models/ar.json"));
        (double slope, double variance) =
            (lab.Numbers("coefficients", "term=y(-1)", "estimate")[0],
                lab.Numbers("models", "", "residual_variance")[0]);

        string[] one = Lines(output => model.Simulate(output, 20_000));
        string[] two = Lines(output => model.Simulate(output, 20_000, 2));
        lab.Write("data.csv", string.Join('\n', one.Select(line => line.Split(',', 2)[1])));
        lab.Run("data: {file: data.csv, target: y}\nmodels: {ar: {fitter: linear, order: 1}}");

        Assert.StartsWith("1,301,", one[1]);
        Assert.Equal(one, two.Take(one.Length));
        Assert.Equal(slope, lab.Numbers("coefficients", "term=y(-1)", "estimate")[0], 0.02);
        Assert.Equal(1, lab.Numbers("models", "", "residual_variance")[0] / variance, 0.04);
    }

    private static string[] Lines(Action<Stream> write)
    {
        using var output = new MemoryStream();
        write(output);
        return Encoding.UTF8.GetString(output.ToArray()).TrimEnd().Split('\n');
    }

    private string[] Simulate(string study) =>
        Lines(output => Lab.Host.Simulate(lab.Write("series.yaml", study), output));
}
