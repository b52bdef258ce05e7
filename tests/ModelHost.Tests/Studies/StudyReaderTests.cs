using System.Text;
using CsCheck;

namespace ModelHost.Tests.Studies;

public sealed class StudyReaderTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: x}\n";
    private const string Ar = "models: {ar: {fitter: linear, order: 2}}\n";

    private readonly Lab lab = new();

    public StudyReaderTests() => lab.Data(Lab.Arx(40).Y);

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Lists_expand_in_the_order_fitter_smoother_selector_forecaster()
    {
        Study study = lab.Read(Data + """
            models:
              a: {selector: [bic, gcv], fitter: [bruto, ace], order: 1}
              b: {fitter: backfitting, smoother: {use: pspline, knots: [5, 8]}, order: 1}
              c: {fitter: linear, order: [1, 2]}
              d: {combine: [c, a/ace/bic]}
            """);

        Assert.Equal(
            [
                "a/bruto/bic", "a/bruto/gcv", "a/ace/bic", "a/ace/gcv", "b/pspline(knots=5)", "b/pspline(knots=8)",
                "c/order=1", "c/order=2", "d",
            ],
            study.ModelNames);
    }

    [Fact]
    public void Every_fault_is_reported_at_once_with_its_place_and_the_nearest_name()
    {
        string[] faults = lab.Refusal(Data + """
            sed: 3
            models:
              a:
                fitter: backfitting
                smoother: psline
                terms: [y(-1), xx(-1)]
              b: {fitter: linear, order: 1, forecaster: {use: bootstrap, pahts: 10}}
              c: {fitter: linear, order: 1, forecaster: {use: bootstrap, paths: 0}}
            """).Split('\n');

        Assert.Collection(
            faults,
            fault => Assert.Equal("study.yaml:2:1: the study: unknown key 'sed'. Did you mean 'seed'?", fault),
            fault => Assert.StartsWith("study.yaml:6:15: unknown smoother 'psline'. Did you mean 'pspline'?", fault),
            fault => Assert.StartsWith("study.yaml:7:20: unknown column 'xx'. Did you mean 'x'?", fault),
            fault => Assert.EndsWith("8:62: forecaster 'bootstrap': unknown key 'pahts'. Did you mean 'paths'?", fault),
            fault => Assert.StartsWith("study.yaml:9:69: `paths` must be at least 2", fault));
    }

    [Theory]
    [InlineData("data: {file: data.csv, target: yy}\n" + Ar, "1:32: unknown column 'yy'. Did you mean 'y'?")]
    [InlineData("data: {file: nowhere.csv}\n" + Ar, "1:14: there is no file")]
    [InlineData("data: {file: data.csv}\n" + Ar, "needs a `target`. The columns are: y, x")]
    [InlineData("version: 2\n" + Data + Ar, "this study has format 2")]
    [InlineData(Data, "nothing to do")]
    [InlineData(Data + Ar + Ar, "3:1: 'models' is given twice")]
    [InlineData(Data + "models: {a: {fitter: linear}}", "Give it an `order` or `terms`")]
    [InlineData(Data + "models: {a: {fitter: linear, terms: [y]}}", "reads the value being predicted")]
    [InlineData(Data + "models: {a: {fitter: linear, terms: [min(x, 1)]}}", "quote a term with a comma")]
    [InlineData(Data + "models: {a: {fitter: linear, order: 4 to 2}}", "a rising range")]
    [InlineData(Data + "models: {a: {fitter: linear, order: 1, transform: lg}}", "Did you mean 'log'?")]
    [InlineData(Data + "models: {a: {fitter: threshold, order: 1, delay: 2}}", "{use: threshold, delay: ...}")]
    [InlineData(Data + "models: {a: {combine: [a]}}", "'a' is a pool too")]
    [InlineData(Data + "models: {a: {fitter: linear, order: 20}}", "needs at least 43 rows")]
    [InlineData(Data + Ar + "backtest: {last: 35}", "With the 35 backtested rows it needs 42")]
    [InlineData(Data + Ar + "backtest: {last: 5, horizon: 6}", "needs at least 6 rows from its start")]
    [InlineData(Data + Ar + "backtest: {start: 99}", "after the series ends at 40")]
    [InlineData(Data + Ar + "backtest: {last: 5, refit: often}", "`refit` must be never or")]
    [InlineData(Data + "models: {a: {fitter: linear, terms: x(-1)}}\nforecast: {horizon: 3}", "needs x for 2 rows")]
    [InlineData(Data + Ar + "forecast: {horizon: 1000000}", "at most 100000")]
    [InlineData("data: {simulate: {length: 9, equations: {y: y + 1}}}\n" + Ar, "y has no value yet at this step")]
    [InlineData("# note\nseed: 1\ndata:\n  file: a\n\ttarget: y", "5:1: indent with spaces, not tabs")]
    [InlineData("data: [1,\n", "not valid YAML")]
    public void Bad_input_is_refused_with_its_cause(string study, string message) =>
        Assert.Contains(message, lab.Refusal(study));

    [Fact]
    public void No_break_spaces_and_padded_names_are_read_as_meant() => Assert.Equal(
        ["y"], lab.Read("data:\u00A0{file: data.csv, target: ' y '}\r\n" + Ar).Plan.Columns.Targets);

    [Fact]
    public void The_log_of_a_value_that_is_not_positive_names_its_line()
    {
        lab.Data([.. Lab.Arx(40).Y.Select((y, t) => t == 9 ? 0 : y)]);

        Assert.Matches(
            @"^data.csv:11\S* y at time 10 is 0, which has no log",
            lab.Refusal("data: {file: data.csv, target: y, transform: log}\n" + Ar));
    }

    [Fact]
    public void Aliases_nesting_and_expansion_are_bounded()
    {
        string bomb = "a0: &a0 [x, x]\n" + string.Concat(
            Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        string many = "{use: bootstrap, paths: 2 to 5000, clamp-steps: 1 to 5000}";

        Assert.Contains("limit of 200000", lab.Refusal(bomb));
        Assert.Contains("limit of 32 levels", lab.Refusal("data: " + new string('[', 200) + new string(']', 200)));
        Assert.Contains(
            "limit of 10000", lab.Refusal(Data + $"models: {{a: {{fitter: linear, order: 1, forecaster: {many}}}}}"));
    }

    [Fact]
    public void Settings_change_add_and_remove_keys()
    {
        Study study = lab.Read(
            Data + "models: {ar: {fitter: linear, order: 2, forecaster: bootstrap}, b: {fitter: persistence}}",
            "seed=5",
            "models.ar.forecaster.paths=7",
            "models.b=null");

        Assert.Equal(["ar"], study.ModelNames);
        Assert.Equal(5, study.Plan.File.Seed);
        Assert.Equal(7, (int)study.Plan.ToJson()["models"]["ar"]["forecaster"]["paths"]);
        Assert.StartsWith("--set sed=5", lab.Refusal(Data + Ar, "sed=5"));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void The_resolved_study_is_a_study_that_resolves_to_itself(string encoding)
    {
        string resolved = lab.Read(Data + """
            tests: [{use: tar-f, order: 1 to 2, delay: [1, 2], on: [data, a]}]
            models:
              a: {fitter: bruto, smoother: [kernel, pspline], terms: [y(-1 to -2), linear(x)], transform: [log, diff]}
              b: {combine: a, weights: errors}
            backtest: {last: 5}
            """).Plan.ToJson().ToJsonString(new() { WriteIndented = true, IndentCharacter = '\t', IndentSize = 1 });
        File.WriteAllText(lab.PathOf("again.json"), resolved, Encoding.GetEncoding(encoding));

        Assert.Equal(
            resolved,
            Lab.Host.Read(lab.PathOf("again.json"))
                .Plan.ToJson()
                .ToJsonString(new() { WriteIndented = true, IndentCharacter = '\t', IndentSize = 1 }));
    }

    [Fact]
    public void Any_damage_to_a_study_gives_a_study_or_a_clear_error()
    {
        string[] words = """
            data: { file: data.csv , target: [ y ] , known: x , transform: [ log , { use: diff , lag: 1 } ] }
             tests: [ { use: [ keenan ] , order: 1 , on: data } ]
             models: { a: &a { fitter: { use: linear } , order: 1 , terms: [ x(-1) ] } , b: *a , c: { combine: [ a ] } }
             backtest: { last: 5 , horizon: 2 , refit: never }
             forecast: { horizon: 1 }
            """.Split(' ');
        Gen<string> damage = Gen.OneOf(
            Seeded.OneOf(
                "",
                "null",
                "[]",
                "{}",
                "-1",
                "0",
                "1e99",
                "[[a]]",
                "{use: []}",
                "''",
                "*z",
                "\"",
                "<<:",
                "? ",
                "99999999999"),
            Seeded.OneOf(words),
            Gen.String[0, 4]);
        int accepted = 0;
        Seeded.Check(Gen.Select(Gen.Int[0, words.Length - 1], damage).Array[1, 2], 1500, edits =>
        {
            string[] edited = [.. words];
            Array.ForEach(edits, edit => edited[edit.Item1] = edit.Item2);
            try
            {
                string text =
                    Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(string.Join(' ', edited).Replace("\n ", "\n")));
                accepted += lab.Read(text).SeriesCount;
            }
            catch (InputException fault)
            {
                Assert.All(fault.Errors, error => Assert.NotEmpty(error.Place.File));
            }
        });
        Assert.InRange(accepted, 5, 1000);
    }
}
