using System.Net;
using System.Text.RegularExpressions;

namespace ModelHost.Tests.Reporting;

/// <summary>
/// Runs each study in Snapshots/, and compares the findings of its report with the text file beside it. With
/// MODELHOST_UPDATE_SNAPSHOTS=1 it writes those files instead.
/// </summary>
public sealed class FindingsSnapshotTests : IDisposable
{
    private static readonly string Folder = Repository.PathOf("tests/ModelHost.Tests/Reporting/Snapshots");

    private readonly Lab lab = new();

    public static TheoryData<string> Studies =>
        [.. Directory.GetFiles(Folder, "*.yaml").Select(Path.GetFileNameWithoutExtension).Order()];

    [Theory]
    [MemberData(nameof(Studies))]
    public void The_findings_of_a_real_run_are_those_of_its_snapshot(string study)
    {
        Lab.Host.Read(Path.Combine(Folder, $"{study}.yaml")).Run(new RunOptions { Folder = lab.Out, Threads = 2 });

        string findings = FindingsIn(File.ReadAllText(Path.Combine(lab.Out, "report.html")));

        string snapshot = Path.Combine(Folder, $"{study}.txt");
        if (Environment.GetEnvironmentVariable("MODELHOST_UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(snapshot, findings);
        }

        Assert.Equal(File.ReadAllText(snapshot), findings, ignoreLineEndingDifferences: true);
    }

    public void Dispose() => lab.Dispose();

    // Each question on a line, and below it each paragraph of its answer.
    private static string FindingsIn(string html)
    {
        IEnumerable<string> lines = Regex
            .Matches(html.Split("<dl>")[1].Split("</dl>")[0], "<(dt|p)>(.*?)</\\1>", RegexOptions.Singleline)
            .Select(part => (part.Groups[1].Value == "p" ? "  " : "") + Plain(part.Groups[2].Value) + "\n");
        return string.Concat(lines);
    }

    private static string Plain(string html) =>
        Regex.Replace(WebUtility.HtmlDecode(Regex.Replace(html, "</?code>", "`")), @"\s+", " ");
}
