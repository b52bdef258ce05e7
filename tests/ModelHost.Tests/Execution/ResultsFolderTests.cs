using System.Collections.Concurrent;
using ModelHost.Results;

namespace ModelHost.Tests.Execution;

public sealed class ResultsFolderTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y}\n";

    private readonly Lab lab = new();

    public ResultsFolderTests() => lab.Data(Lab.Arx(40).Y);

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_new_run_removes_the_earlier_runs_files_and_nobody_elses()
    {
        lab.Run(Data + "models: {old: {fitter: persistence}}\nforecast: {horizon: 1}");
        lab.Write("out/notes.txt", "mine");
        lab.Write("out/models/mine.json", "mine");
        lab.Run(Data + "models: {new: {fitter: persistence}}");

        var files = ResultTable.Files(lab.Out);
        Assert.Equal(
            ["models/mine.json", "notes.txt"], files.Where(file => file.Value == "mine").Select(file => file.Key));
        Assert.Contains("models/new.json", files.Keys);
        Assert.Empty(files.Keys.Intersect(["forecasts.csv", "models/old.json"]));
    }

    [Theory]
    [InlineData("models.csv")]
    [InlineData("run.json")]
    [InlineData("terms.csv")]
    public void A_file_that_no_run_wrote_is_never_replaced(string file)
    {
        string path = lab.Write($"out/{file}", "mine");

        Assert.Contains(
            "did not write this file",
            Assert.Throws<InputException>(() => lab.Run(Data + "models: {m: {fitter: persistence}}")).Message);
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_change_of_places_that_was_cut_short_is_completed(int filesMoved)
    {
        lab.Run(Data + "models: {new: {fitter: persistence}}", into: "new");
        lab.Run(Data + "models: {old: {fitter: persistence}}\nforecast: {horizon: 1}");
        var expected = ResultTable.Files(lab.PathOf("new"));
        Directory.Delete(lab.PathOf("new/.modelhost"), recursive: true);
        Directory.Move(lab.PathOf("new"), lab.PathOf("out/.modelhost/ready"));
        Array.ForEach(Directory.GetFiles(lab.Out, "*.csv")[..filesMoved], File.Delete);

        new Publisher(lab.Out, lab.PathOf("out/.modelhost")).Finish();

        Assert.Equal(expected, ResultTable.Files(lab.Out));
    }

    [Fact]
    public void Whichever_rename_fails_the_file_is_named_and_the_earlier_results_are_put_back()
    {
        (string staging, string work) = StageOverEarlierResults();
        var earlier = ResultTable.Files(lab.Out);
        string manifest = File.ReadAllText(lab.PathOf("out/run.json"));
        int renames = new[] { lab.Out, staging }.SelectMany(Directory.GetFileSystemEntries).Count(path => path != work);

        for (int failing = 1; failing <= renames; failing++)
        {
            (int count, string held) = (0, null);
            void Rename(string from, string to)
            {
                if (++count == failing)
                {
                    held = Path.Combine(lab.Out, Path.GetFileName(from));
                    throw new IOException("In use.");
                }

                Directory.Move(from, to);
            }

            var fault = Assert.Throws<IOException>(
                () => new Publisher(lab.Out, work) { Rename = Rename }.Publish(staging));

            Assert.StartsWith($"{held} cannot be replaced: In use.", fault.Message);
            Assert.EndsWith("Earlier results are untouched.", fault.Message);
            Assert.Equal(earlier, ResultTable.Files(lab.Out));
            Assert.Equal(manifest, File.ReadAllText(lab.PathOf("out/run.json")));
            staging = Stage();
        }
    }

    [Fact]
    public void A_change_that_cannot_be_undone_says_so_and_is_completed_later()
    {
        (string staging, string work) = StageOverEarlierResults();
        var expected = ResultTable.Files(staging);
        int count = 0;
        void Rename(string from, string to) => Directory.Move(++count > 2 ? throw new IOException("Gone.") : from, to);

        var fault = Assert.Throws<IOException>(() => new Publisher(lab.Out, work) { Rename = Rename }.Publish(staging));
        new Publisher(lab.Out, work).Finish();

        Assert.Contains("The folder is incomplete", fault.Message);
        Assert.Equal(expected, ResultTable.Files(lab.Out));
    }

    [Fact]
    public void Every_file_is_flushed_before_the_first_rename()
    {
        (string staging, string work) = StageOverEarlierResults();
        ConcurrentDictionary<string, bool> unflushed =
            new(Directory.GetFiles(staging, "*", SearchOption.AllDirectories).ToDictionary(file => file, _ => true));
        var publisher = new Publisher(lab.Out, work)
        {
            Flush = file => Assert.True(unflushed.TryRemove(file, out _)),
            Rename = (from, to) =>
            {
                Assert.Empty(unflushed);
                Directory.Move(from, to);
            },
        };

        publisher.Publish(staging);

        Assert.Equal("new", Assert.Single(lab.Table("models"))["model"]);
    }

    [Fact]
    public void Users_names_stay_text_and_stay_inside_the_folder()
    {
        lab.Write("data.csv", File.ReadAllText(lab.PathOf("data.csv")).Replace("t,y,x", "t,=1+1,x"));
        lab.Run("""
            data: {file: data.csv, target: "=1+1"}
            models: {"../x": &model {fitter: persistence}, "A": *model, "a": *model, "@\",b": *model}
            """);

        Assert.Equal(["../x", "A", "a", "'@\",b"], lab.Table("models").Select(row => row["model"]));
        Assert.All(lab.Table("models"), row => Assert.Equal("'=1+1", row["variable"]));
        Assert.Equal(
            4, Directory.GetFiles(lab.PathOf("out/models")).Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.Equal(
            ["data.csv", "out", "study.yaml"],
            Directory.GetFileSystemEntries(lab.PathOf("")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_study_can_name_itself_and_its_folder()
    {
        lab.Read(Data + "name: trial\nout: out\nmodels: {m: {fitter: persistence}}").Run();

        Assert.Contains("<title>trial", File.ReadAllText(lab.PathOf("out/report.html")));
    }

    [Fact]
    public void Tests_of_residuals_take_their_models_order_and_find_what_it_missed()
    {
        lab.Data(Repository.Column("sunspots.csv", "sunspots"));
        lab.Run(Data + "tests: [{use: new-f, on: residuals}]\nmodels: {ar: {fitter: linear, order: 9}}");

        ResultRow test = Assert.Single(lab.Table("tests", "subject=residuals;order=9"));
        Assert.InRange(test.Number("p_value"), 0, 0.01);
    }

    [Fact]
    public void Numbers_round_trip()
    {
        double[] y = [.. Lab.Arx(40).Y.Select((value, t) => value * Math.Pow(10, 3 * (t - 20)))];
        lab.Data(y);
        lab.Run(Data + "models: {m: {fitter: persistence}}");

        Assert.Equal(y[1..], lab.Numbers("fitted", "", "actual"));
    }

    private (string Staging, string Work) StageOverEarlierResults()
    {
        lab.Run(Data + "models: {old: {fitter: persistence}}\nforecast: {horizon: 1}");
        return (Stage(), lab.PathOf("out/.modelhost"));
    }

    private string Stage()
    {
        lab.Run(Data + "models: {new: {fitter: persistence}}", into: "new");
        Directory.Delete(lab.PathOf("new/.modelhost"), recursive: true);
        return lab.PathOf("new");
    }
}
