using ModelHost.Execution;

namespace ModelHost.Tests.Evaluation;

/// <summary>Models of the form <c>forecasts: FILE</c>.</summary>
public sealed class ImportedForecastTests : IDisposable
{
    // The months of 2001 to 2003, with the values 1 to 36.
    private const string Monthly = """
        data: {file: months.csv, target: y}
        backtest: {last: 4, horizon: 1}
        models:
          last: {fitter: persistence, forecaster: skeleton}
          rival: {forecasts: rival.csv}
        """;

    private readonly Lab lab = new();

    public ImportedForecastTests() => lab.Write(
        "months.csv",
        "month,y\n" + string.Concat(Enumerable.Range(0, 36).Select(t => $"{2001 + t / 12}-{t % 12 + 1:D2},{t + 1}\n")));

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_backtest_table_scores_as_the_models_that_made_it_in_all_but_the_CRPS()
    {
        const string Study = """
            data:
              target: [y, z]
              simulate: {length: 90, replicates: 2, equations: {y: "0.5 * y(-1) + normal(0, 1)", z: "normal(0, 1)"}}
            backtest: {last: 40, horizon: 2, levels: 50, above: 0}
            models:
              ar: {fitter: linear, order: [1, 2], forecaster: {use: bootstrap, paths: 50}}

            """;
        lab.Run(Study, into: "first");

        RunSummary summary = lab.Run(Study + "  copy: {forecasts: first/backtest.csv}");

        Assert.Empty(summary.Failures.Concat(summary.Messages));
        string[] Cells(string table, string model, params string[] columns) =>
            [.. lab.Table(table, $"model={model}").SelectMany(_ => columns, (row, column) => row[column])];
        void AssertSame(string table, params string[] columns) =>
            Assert.Equal(Cells(table, "ar/order=2", columns), Cells(table, "copy/ar/order=2", columns));
        AssertSame("scores", "count", "bias", "mse", "mase", "coverage80", "coverage95", "coverage50");
        AssertSame("backtest", "origin", "time", "actual", "median", "lo50", "above0");
        AssertSame("comparisons", "relative_loss", "dm_p_value", "count");
        AssertSame("ranking", "rank", "value");
        Assert.Equal([""], Cells("scores", "copy/ar/order=2", "crps").Distinct());
    }

    [Fact]
    public void Missing_repeated_and_foreign_forecasts_are_reported_and_the_shared_ones_compared()
    {
        lab.Write("rival.csv", """
            "","origin","step","mean","lo95","hi95"
            "1","2003-11-01",1,36.5,36.2,37
            "2","2003-08",1,33.25,32,34
            "3","2003-08-01",1,33.25,32,34
            "4","2003-09",1,34,NA,NA
            "5","2003-09",1,35,NA,NA
            "6","2003-10",1,NA,NA,NA
            "7","2003-09-15",1,0,NA,NA
            "8","2002-01",1,0,NA,NA
            "9","2003-08",2,0,NA,NA
            """);

        lab.Read(Monthly).Run(new RunOptions { Folder = lab.Out });

        Assert.Equal(
            ["missing 1", "repeated 2", "foreign 3"],
            lab.Table("diagnostics", "check=forecasts").Select(row => $"{row["verdict"]} {row["value"]}"));
        ResultRow score = Assert.Single(lab.Table("scores", "model=rival"));
        Assert.Equal(
            ["2", "0.375", "0.15625", "", "", "0.5"],
            new[] { "count", "mae", "mse", "crps", "coverage80", "coverage95" }.Select(column => score[column]));
        Assert.Equal([0.375], lab.Numbers("comparisons", "model=rival;step=1;loss=mae", "relative_loss"));
        Assert.Equal("rival", lab.Table("ranking")[0]["model"]);
        Assert.Contains("first at origin 2003-10, step 1", File.ReadAllText(lab.PathOf("out/report.html")));
    }

    [Fact]
    public void Ranked_by_the_CRPS_a_file_has_no_rank_and_the_others_keep_theirs()
    {
        lab.Write("rival.csv", "origin,step,mean\n2003-08,1,33");

        RunSummary summary = lab.Read(Monthly, "backtest.rank-by=crps").Run(new RunOptions { Folder = lab.Out });

        Assert.Empty(summary.Failures);
        Assert.Equal(["last 1", "rival "], lab.Table("ranking").Select(row => $"{row["model"]} {row["rank"]}"));
    }

    [Theory]
    [InlineData("origin,step,time,mean\n2003-09,1,2003-09,1", "rival.csv:2: step 1 from 2003-09 is 2003-10, but")]
    [InlineData("origin,step,mean\n33,1,1", "origins 2003-08 to 2003-11")]
    public void A_file_whose_times_do_not_fit_fails_its_model(string file, string expected)
    {
        lab.Write("rival.csv", file);

        lab.Run(Monthly);

        Assert.Equal(["ok", "failed"], lab.Table("models").Select(row => row["status"]));
        Assert.Contains(expected, lab.Table("models")[1]["message"]);
    }

    [Theory]
    [InlineData("", "rival.csv: the file is empty")]
    [InlineData("date,step,mean\n2003-08,1,1", "rival.csv: the header lacks `origin`")]
    [InlineData("origin,step,mean\n", "rival.csv: there are no rows of numbers")]
    [InlineData("origin,step,mean,lo90\n2003-08,1,1,0", "the header has `lo90` and lacks `hi90`")]
    [InlineData("origin,step,mean\n2003-08,0,1", "rival.csv:2: `step` is 0")]
    [InlineData("origin,step,mean\n\n2003-08,1,big", "rival.csv:3: 'big' in column 'mean'")]
    [InlineData("origin,step,mean\n2003-08,,1\n2003-09,1,1", "rival.csv:2: `step` is empty")]
    [InlineData("origin,step,mean\n2003-08,1,1", "`from` does not apply", "models.rival.read.from=2003")]
    [InlineData("origin,step,mean\n2003-08,1,1", "unknown decimal mark", "models.rival.read.decimal=slash")]
    [InlineData("origin,step,mean,lo80,hi80\n2003-08,1,1,3,2", "rival.csv:2: `lo80` (3) is above `hi80` (2)")]
    [InlineData("origin,step,mean\n2003-08,1,1", "a pool mixes paths", "models.both.combine=[last, rival]")]
    [InlineData("origin,step,mean\n2003-08,1,1", "unknown key 'fitter'", "models.rival.fitter=linear")]
    [InlineData("model,origin,step,mean\nets,2003-08,1,1", "Did you mean 'ets'?", "models.rival.model=est")]
    public void A_faulty_file_or_model_is_refused_at_its_place(string file, string expected, params string[] settings)
    {
        lab.Write("rival.csv", file);

        Assert.Contains(expected, lab.Refusal(Monthly, settings));
    }

    [Theory]
    [InlineData("A rival, by month||Origin;Step;Mean|2003-08;1;33,25|2003-09;1;n/a|2003-10;1;34,5|Source: R")]
    [InlineData("origin step mean|200308 1 33.25|200309 1 .|200310 1 34.5")]
    [InlineData("origin,step,mean|Aug-03,1,33.25|Oct-03,1,34.5")]
    [InlineData("origin,step,mean|8/31/2003,1,33.25|10/31/2003,1,34.5")]
    [InlineData("origin,step,mean|37834,1,33.25|37895,1,34.5")]
    [InlineData("origin,step,mean,time|2003.583,1,33.25,2003.667|2003.667,1,,2003.75|2003.75,1,34.5,2003.833")]
    [InlineData("""[{"origin":"2003-08","step":1,"mean":33.25},{"origin":"2003-10","step":1,"mean":34.5}]""")]
    public void A_file_of_forecasts_is_read_as_any_other_table(string lines)
    {
        lab.Write("rival.csv", lines.Replace('|', '\n'));

        lab.Run(Monthly);

        Assert.Equal(
            ["2003-08 33.25", "2003-10 34.5"],
            lab.Table("backtest", "model=rival").Select(row => $"{row["origin"]} {row["mean"]}"));
    }

    [Fact]
    public void Origins_in_a_doubtful_order_get_advice_that_works()
    {
        lab.Write("rival.csv", "origin,step,mean\n01/08/2003,1,33.25\n01/09/2003,1,34.5");
        string refusal = lab.Refusal(Monthly);

        lab.Read(Monthly, "models.rival.read.date-format=dmy").Run(new RunOptions { Folder = lab.Out });

        Assert.Contains("`date-format: dmy` or `date-format: mdy`. Such keys go under the model's `read`", refusal);
        Assert.Equal([33.25, 34.5], lab.Numbers("backtest", "model=rival", "mean"));
    }

    [Fact]
    public void What_the_reader_guessed_about_a_file_is_said()
    {
        lab.Write("rival.csv", "model,origin,step,mean\nets,Aug-03,1,33.25\nETS,Sep-03,1,34.5");

        string notes = string.Join('\n', lab.Read(Monthly).Notes);

        Assert.Contains("rival.csv: years have two digits", notes);
        Assert.Contains("rival.csv: 'ets', 'ETS' were read as different models", notes);
    }

    [Fact]
    public void A_changed_file_is_another_run()
    {
        lab.Write("rival.csv", "origin,step,mean\n2003-08,1,33");
        string before = $"{new RunIdentity(lab.Read(Monthly).Plan)}";

        lab.Write("rival.csv", "origin,step,mean\n2003-08,1,34");

        Assert.Equal(["the forecasts in rival.csv"], new RunIdentity(lab.Read(Monthly).Plan).ChangesSince(before));
    }
}
