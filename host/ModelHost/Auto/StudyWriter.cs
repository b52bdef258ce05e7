using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Studies;

namespace ModelHost.Auto;

/// <summary>Writes the study as a person would, with the reason for each choice beside it.</summary>
internal sealed class StudyWriter(AutoData data, StudyProposal proposal)
{
    private static readonly JsonSerializerOptions Quoting =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly StringBuilder text = new();

    /// <param name="file">The data file, as the study is to name it.</param>
    public string Write(string file)
    {
        Comment("", Phrase.Of($"Every choice was made on the rows before the last {data.Last}, which are backtested."));
        Line(Phrase.Of($"version: {StudyFile.CurrentVersion}"));
        Line($"name: {Yaml(Path.GetFileNameWithoutExtension(file))}");
        Line("out: .  # the results go beside this file");
        Line("seed: 1");
        WriteData(file);
        WriteTests();
        WriteModels();
        Line("");
        Line(Phrase.Of($"forecast: {{horizon: {data.Horizon}}}"));
        Line(Phrase.Of($"backtest: {{last: {data.Last}, horizon: {Math.Min(data.Horizon, data.Last)}, refit: never}}"));
        return text.ToString();
    }

    private static string Yaml(string value) =>
        value is not ("" or "null") && value.All(letter => char.IsLetterOrDigit(letter) || "_./".Contains(letter))
            ? value
            : JsonSerializer.Serialize(value, Quoting);

    private static string Yaml(IEnumerable<string> values) =>
        values.Select(Yaml).ToArray() is var items && items is [string only] ? only : $"[{string.Join(", ", items)}]";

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
        Comment("  ", $"Found: {proposal.Profile.Summary}.");
        Comment("  ", "This transform serves the tests, and any model that sets none of its own.");
        Line($"  transform: {proposal.Transform}");
    }

    private void WriteTests()
    {
        Line("");
        Line(proposal.Tests.Any(test => test.Fault is null) ? "tests:" : "# tests:");
        foreach ((string test, string? fault) in proposal.Tests)
        {
            WriteUnlessFaulty($"- {test}", fault);
        }
    }

    private void WriteModels()
    {
        Line("");
        Comment("", "Each figure is the error in a rehearsal on earlier rows, over that of the best linear model.");
        Comment("", "The first model is the baseline of the comparisons.");
        Line("models:");
        foreach ((CandidateModel candidate, double? loss, string? fault) in proposal.Results)
        {
            Comment("  ", loss is null ? candidate.About : Phrase.Of($"{candidate.About}: {loss:0.00}"));
            WriteUnlessFaulty($"{candidate.Name}: {candidate.Model}", fault);
        }

        Comment("  ", "the recommended model, which pools the paths of those that the rehearsal supports");
        Line($"  {PoolSelection.Name}: {{combine: [{proposal.MemberNames}], drop-runaways: true}}");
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
