using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ModelHost.Tests.Saving;

public sealed class SavedModelTests : IDisposable
{
    // Written by release 0.1.0 from study.yaml beside them. Never write them again: they prove that old files open.
    private static readonly string Format1 = Repository.PathOf("tests/ModelHost.Tests/Fixtures/format-1");

    // Likewise, by release 0.2.0.
    private static readonly string Format2 = Repository.PathOf("tests/ModelHost.Tests/Fixtures/format-2");

    // Likewise, by release 0.3.0: a folder of results for each study.
    private static readonly string Later = Repository.PathOf("tests/ModelHost.Tests/Fixtures/release-0.3.0");

    // Likewise, by the first build to write format 3.
    private static readonly string Format3 = Repository.PathOf("tests/ModelHost.Tests/Fixtures/format-3");

    private readonly Lab lab = new();

    public static TheoryData<string> Format1Models =>
        [.. Directory.GetFiles($"{Format1}/models").Select(Path.GetFileName)];

    public void Dispose() => lab.Dispose();

    [Theory]
    [MemberData(nameof(Format1Models))]
    public void A_model_of_format_1_still_gives_its_forecasts(string file)
    {
        TrainedModel model = Lab.Host.LoadModel($"{Format1}/models/{file}");
        ResultRow[] expected = ResultTable.Read(Format1, "forecasts", $"model={model.Name}");

        Assert.Equal(model.Horizon, expected.Length);
        Assert.All(expected.Zip(model.Forecast(expected.Length)), pair =>
        {
            Assert.Equal(pair.First["time"], pair.Second.Time);
            Assert.Equal(1, pair.Second.Summary.Mean / pair.First.Number("mean"), 1e-9);
        });
    }

    [Theory]
    [InlineData("adjusted")]
    [InlineData("garch")]
    [InlineData("smooth")]
    public void A_model_of_format_2_still_gives_its_intervals_and_probabilities(string name)
    {
        TrainedModel model = Lab.Host.LoadModel($"{Format2}/models/1/{name}.json");

        using (FileStream output = File.Create(lab.PathOf("forecasts.csv")))
        {
            model.WriteForecasts(output, model.Horizon.Value);
        }

        IEnumerable<double> Figures(string folder) =>
            from row in ResultTable.Read(folder, "forecasts", $"model={name}")
            from column in "mean lo95 hi50 above0".Split(' ')
            select row.Number(column);
        Assert.Equal(12, Figures(Format2).Count());
        Assert.Equal(Figures(Format2), Figures(lab.PathOf(".")), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("one", 15)]
    [InlineData("two", 12)]
    public void Models_with_later_fitters_terms_and_transforms_still_give_their_forecasts(string study, int count)
    {
        Forecast[] forecasts =
        [
            .. ResultTable.Read($"{Later}/{study}", "forecasts").Select(row => row["model"]).Distinct()
                .SelectMany(name => Lab.Host.LoadModel($"{Later}/{study}/{name}.json").Forecast(3)),
        ];

        Assert.Equal(count, forecasts.Length);
        Assert.All(ResultTable.Read($"{Later}/{study}", "forecasts").Zip(forecasts), pair =>
        {
            Assert.Equal(pair.First.Number("mean"), pair.Second.Summary.Mean, 1e-8);
            Assert.Equal(pair.First.Number("hi95"), pair.Second.Summary.Interval95.Value.To, 1e-8);
        });
    }

    [Theory]
    [InlineData("")]
    [InlineData("wide")]
    public void Models_of_format_3_still_give_their_forecasts(string part)
    {
        string folder = Path.Combine(Format3, part);
        ResultRow[] expected = ResultTable.Read(folder, "forecasts");

        ForecastSummary[] forecasts =
        [
            .. expected.Select(row => row["model"]).Distinct()
                .SelectMany(name => Lab.Host.LoadModel($"{folder}/{name}.json").Forecast(3), (_, one) => one.Summary),
        ];

        Assert.Equal(
            expected.SelectMany(row => new[] { row.Number("mean"), row.Number("hi95") }),
            forecasts.SelectMany(summary => new[] { summary.Mean, summary.Interval95.Value.To }),
            (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void Every_fitter_has_a_stored_model() => Assert.Empty(
        Lab.Host.ListPlugins().Plugins.Where(plugin => plugin.Kind == "fitter").Select(plugin => plugin.Name).Except(
            from study in new[]
            {
                $"{Format1}/study.yaml", $"{Later}/one.yaml", $"{Later}/two.yaml", $"{Format3}/study.yaml",
            }
            from choice in Lab.Host.Read(study).Plan.Choices
            select choice.Name));

    [Fact]
    public void The_study_of_format_1_runs_and_its_saved_models_repeat_it_exactly()
    {
        Study study = Lab.Host.Read($"{Format1}/study.yaml");
        RunSummary summary = study.Run(new RunOptions { Folder = lab.Out });

        Assert.Empty(summary.Failures);
        Assert.All(Directory.GetFiles(lab.PathOf("out/models")).Select(Lab.Host.LoadModel), model => Assert.Equal(
            lab.Numbers("forecasts", $"model={model.Name}", "mean"), model.Forecast(3).Select(f => f.Summary.Mean)));
    }

    [Fact]
    public void A_saved_model_carries_on_from_newer_data_as_the_backtest_did()
    {
        const string Model = "models: {m: {fitter: backfitting, terms: [y(-1), x], transform: [log, diff]}}\n";
        (double[] y, double[] x) = Lab.Arx(70);
        lab.Data(y, x);
        lab.Run("data: {file: data.csv, target: y, known: x, to: 60}\n" + Model, into: "early");
        lab.Run("data: {file: data.csv, target: y, known: x}\n" + Model + "backtest: {start: 61, horizon: 2}");

        TrainedModel model = Lab.Host.LoadModel(lab.PathOf("early/models/m.json"))
            .On(lab.Data([.. y[..66], double.NaN, double.NaN], x));

        Assert.Equal(
            lab.Numbers("backtest", "origin=66", "hi95"), model.Forecast(2).Select(f => f.Summary.Interval95.Value.To));
        string latest =
            lab.Write("latest.csv", "t,y,x\n" + string.Join('\n', File.ReadLines(lab.PathOf("data.csv")).Skip(61)));
        Assert.Equal(model.Forecast(2), Lab.Host.LoadModel(lab.PathOf("early/models/m.json")).On(latest).Forecast(2));
        Assert.Contains("needs x at time 69", Assert.Throws<ModelException>(() => model.Forecast(3)).Message);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 7", "this model has format 7")]
    [InlineData("\"use\": \"linear\"", "\"use\": \"mine\"", "needs the fitter 'mine', which is not loaded")]
    [InlineData("\"shocks\"", "\"socks\"", "damaged")]
    public void A_newer_format_a_missing_plugin_or_damage_is_named(string old, string replacement, string message)
    {
        string path = lab.Write("m.json", File.ReadAllText($"{Format1}/models/linear.json").Replace(old, replacement));

        Assert.Contains(message, Assert.Throws<InputException>(() => Lab.Host.LoadModel(path)).Message);
    }

    [Theory]
    [InlineData("conformal.json", "steps", "[]")]
    [InlineData("wide/ar.json", "scale", "null")]
    public void A_calibration_that_has_lost_its_errors_is_refused(string file, string key, string damage)
    {
        JsonNode json = JsonNode.Parse(File.ReadAllText($"{Format3}/{file}"));
        json["calibrations"][0]["targets"][0][key] = JsonNode.Parse(damage);
        string path = lab.Write("m.json", json.ToJsonString());

        Assert.Contains("held-out errors", Assert.Throws<InputException>(() => Lab.Host.LoadModel(path)).Message);
    }

    [Theory]
    [MemberData(nameof(Format1Models))]
    public void Any_damage_to_a_saved_model_gives_finite_forecasts_or_a_clear_error(string file)
    {
        static IEnumerable<JsonNode> Below(JsonNode node) =>
            ((node as JsonObject)?.Select(entry => entry.Value) ?? (node as JsonArray)?.Take(1) ?? [])
                .OfType<JsonNode>().SelectMany(child => Below(child).Prepend(child));
        string text = File.ReadAllText($"{Format1}/models/{file}");
        string[] damages =
            ["null", "-1", "0", "1e308", "2147483647", "\"\"", "\"y(-9)\"", "[]", "{}", "[null]", "[1]"];
        List<string> refusals = [];

        foreach ((int index, _) in Below(JsonNode.Parse(text)).Index())
        {
            // Each part meets a third of the damages, and is emptied.
            foreach (string damage in damages.Where((damage, turn) => (turn + index) % 3 == 0 || damage == "[]"))
            {
                JsonNode json = JsonNode.Parse(text), node = Below(json).ElementAt(index);
                string edit = $"{node.GetPath()} = {damage}";
                node.ReplaceWith(JsonNode.Parse(damage));
                try
                {
                    TrainedModel model = Lab.Host.LoadModel(lab.Write("m.json", json.ToJsonString()));
                    Assert.All(model.Forecast(2), one => Assert.True(double.IsFinite(one.Summary.Mean), edit));
                }
                catch (Exception fault) when (fault is InputException or ModelException)
                {
                    refusals.Add($"{edit}: {fault.Message}");
                }
            }
        }

        string[] raw = [.. refusals.Where(message => Regex.IsMatch(message, @"Exception|System\.|\(Parameter|threw"))];
        Assert.True(raw.Length == 0, string.Join('\n', raw));
        Assert.Contains(refusals, message => message.Contains("this saved model is damaged"));
    }

    [Theory]
    [InlineData(0, "this is not a saved model")]
    [InlineData(700, "this saved model is damaged: it is not valid JSON from line")]
    public void A_file_that_was_cut_short_is_named(int length, string message)
    {
        string path = lab.Write("m.json", File.ReadAllText($"{Format1}/models/linear.json")[..length]);

        Assert.StartsWith($"{path}: {message}", Assert.Throws<InputException>(() => Lab.Host.LoadModel(path)).Message);
    }
}
