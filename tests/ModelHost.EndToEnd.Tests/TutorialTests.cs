using System.Text.RegularExpressions;

namespace ModelHost.EndToEnd.Tests;

/// <summary>
/// Follows each tutorial in an empty folder. A block that starts with a file's name is saved, a block of commands is
/// run, and each line of a text block must be among what the commands before it printed.
/// </summary>
public sealed class TutorialTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("tutorial-data.md", "results/lynx/report.html", "could be chance")]
    [InlineData("tutorial-smoother.md", "errors.tex", "{additive/my-smoother} & ")]
    [InlineData("tutorial-fitter.md", "results/own/curves.csv", "crowding/crowding(delay=2)/kernel")]
    public void A_tutorial_works_as_it_is_written(string page, string result, string content)
    {
        File.Copy(Repository.PathOf("examples/data/lynx.csv"), folder.PathOf("lynx.csv"));
        string printed = "";
        string text = File.ReadAllText(Repository.PathOf($"docs/{page}"));
        foreach (Match block in Regex.Matches(text, @"(?s)```(\w+)\n(.*?)```"))
        {
            string[] lines = block.Groups[2].Value.TrimEnd().Split('\n');
            switch (block.Groups[1].Value)
            {
                case "sh":
                    printed = string.Concat(lines.Select(Run));
                    break;
                case "text":
                    Assert.All(lines, line => Assert.True(printed.Contains(line), $"'{line}' is not in:\n{printed}"));
                    break;
                default:
                    folder.Write(lines[0].TrimStart('#', '/', ' '), block.Groups[2].Value);
                    break;
            }
        }

        Assert.Contains(content, File.ReadAllText(folder.PathOf(result)));
    }

    private string Run(string line)
    {
        string[] parts = line.Split(" > ");
        string[] words = parts[0].Split(' ');
        Assert.Equal("modelhost", words[0]);
        ToolResult result = folder.Run(words[1..]).Expect(0);
        if (parts is [_, string file])
        {
            folder.Write(file, result.Output);
        }

        return result.Errors + result.Output;
    }
}
