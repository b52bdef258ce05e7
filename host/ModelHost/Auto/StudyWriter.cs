using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Studies;

namespace ModelHost.Auto;

/// <summary>Writes the study as a person would, with the reason for each choice beside it.</summary>
internal sealed class StudyWriter(AutoData data, CandidateList candidates)
{
    public const string Pool = "auto", Baseline = "naive";

    private static readonly JsonSerializerOptions Quoting =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly StringBuilder text = new();

    /// <summary>One value, or a list of several.</summary>
    public static string Yaml(IEnumerable<string> values) =>
        values.Select(Yaml).ToArray() is var items && items is [string only] ? only : $"[{string.Join(", ", items)}]";

    /// <param name="file">The data file, as the study is to name it.</param>
    public string Write(string file)
    {
        Comment("", "Each fit makes its own choices, from its own series' past alone. choices.csv lists them.");
        Line(Phrase.Of($"version: {StudyFile.CurrentVersion}"));
        Line($"name: {Yaml(Path.GetFileNameWithoutExtension(file))}");
        Line("out: .  # the results go beside this file");
        Line("seed: 1");
        Line("unsuited: skip  # a model or test that a series cannot serve is left out there, with a note");
        WriteData(file);
        WriteTests();
        WriteModels();
        Line("");
        Line(Phrase.Of($"{(data.CanForecast ? "" : "# ")}forecast: {{horizon: {data.Horizon}}}"));
        BacktestSection backtest = data.Backtest;
        string share = backtest.Share is null ? "" : Phrase.Of($", share: {backtest.Share}");
        string every = backtest.Every == 1 ? "" : Phrase.Of($", every: {backtest.Every}");
        Line(Phrase.Of($"backtest: {{last: {backtest.Last}{share}, horizon: {backtest.Horizon}{every}, ")
            + "refit: never}");
        return text.ToString();
    }

    private static string Yaml(string value) =>
        value is not ("" or "null" or ['-', ..])
        && value.All(letter => char.IsLetterOrDigit(letter) || "_./-".Contains(letter))
            ? value
            : JsonSerializer.Serialize(value, Quoting);

    private void WriteData(string file)
    {
        Line("");
        Line("data:");
        foreach (string note in data.Notes)
        {
            Comment("  ", note);
        }

        Line($"  file: {Yaml(file)}");
        foreach ((ScalarNode key, DocumentNode value) in data.Keys.Entries)
        {
            Line($"  {key}: {Yaml(value.AsList().Select(item => $"{item}"))}");
        }

        Line($"  target: {Yaml(data.Targets)}");
        if (data.Known.Count > 0)
        {
            Line($"  known: {Yaml(data.Known)}");
        }

        Comment("  ", "This transform serves the tests, and any model that sets none of its own.");
        Line($"  transform: {candidates.Transform}");
    }

    private void WriteTests()
    {
        Line("");
        Line(candidates.Tests.Any(test => test.Fault is null) ? "tests:" : "# tests:");
        foreach ((string test, string? fault) in candidates.Tests)
        {
            WriteUnlessFaulty($"- {test}", fault);
        }
    }

    private void WriteModels()
    {
        CandidateModel[] usable = [.. candidates.Models.Where(model => model.Fault is null)];
        string[] Named(params PoolRole[] roles) =>
            [.. usable.Where(model => roles.Contains(model.Role)).Select(model => model.Name)];
        string rehearse = Phrase.Of($"rehearse: {data.Horizon}");
        string[] naive = Named(PoolRole.Naive);

        Line("");
        Comment("", "The first model is the baseline of the comparisons. `<<` brings in the shared keys.");
        Line("models:");
        if (naive.Length > 1)
        {
            Comment("  ", "whichever of these forecasts better in a rehearsal on the last quarter of the fitted rows");
            Line($"  {Baseline}: {{combine: {Yaml(naive)}, {rehearse}, keep: best}}");
        }

        foreach ((int index, CandidateModel model) in candidates.Models.Index())
        {
            string name = naive is [string only] && only == model.Name ? Baseline : model.Name;
            string shared = index == 0 ? $"&shared {{{candidates.Shared}}}" : "*shared";
            Comment("  ", model.About);
            WriteUnlessFaulty($"{Yaml(name)}: {{<<: {shared}, {model.Keys}}}", model.Fault);
        }

        Comment("  ", "the recommended model, which pools the paths of those that a rehearsal supports");
        Line($"  {Pool}:");

        // One sale, or none, says too little to be a forecast, and a few of them too little to calibrate one.
        string[] others = [.. usable.Select(model => model.Name).Except(naive)];
        WriteKey("combine", candidates.IsIntermittent ? others : [Baseline, .. others]);
        Line($"    {rehearse}");
        WriteKey("favour", Named(PoolRole.Favoured));
        WriteKey("doubt", Named(PoolRole.Doubted, PoolRole.Variance));
        WriteKey("variance-of", Named(PoolRole.Variance));
        Line("    drop-runaways: true");
        WriteKey("intervals", candidates.IsIntermittent ? [] : ["wide"]);
    }

    private void WriteKey(string key, string[] names)
    {
        if (names.Length > 0)
        {
            Line($"    {key}: {Yaml(names)}");
        }
    }

    private void WriteUnlessFaulty(string entry, string? fault)
    {
        if (fault is null)
        {
            Line($"  {entry}");
            return;
        }

        Comment("  ", $"left out: {fault}");
        Comment("  ", entry);
    }

    // A column's name may hold a line break, which would end the comment.
    private void Comment(string indent, string comment) =>
        Line($"{indent}# {string.Concat(comment.ReplaceLineEndings(" ").Where(letter => !char.IsControl(letter)))}");

    private void Line(string line) => text.Append(line).Append('\n');
}
