using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ModelHost.Reports.Tests;

/// <summary>A results folder that a test fills row by row.</summary>
internal sealed partial class MadeUpRun : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Dictionary<string, ITableRows> tables = [];

    public string Name { get; set; } = "study";

    public string[] Targets { get; set; } = ["y"];

    /// <summary>The models. The first is the baseline.</summary>
    public string[] Models { get; set; } = [];

    public int SeriesCount { get; set; } = 1;

    /// <summary>The series of the rows that are added next.</summary>
    public string Series { get; set; } = "";

    /// <summary>The results folder, which is alone in its parent.</summary>
    public string Folder => scratch.PathOf("results");

    public IEnumerable<string> Tables => tables.Keys;

    public string[] Plots => Directory.GetFiles(Path.Combine(Folder, "plots"));

    public RowKey Key(string model, string variable = "y") => new(Series, model, variable);

    public void Add<TRow>(TRow row)
        where TRow : Row
    {
        string file = Table<TRow>.Instance.FileName;
        tables.TryAdd(file, new TableWriter<TRow>());
        ((TableWriter<TRow>)tables[file]).Add(row);
    }

    /// <summary>Ranks the models by their values, which are in the order of <see cref="Models"/>.</summary>
    public void Rank(string criterion, params double[] values)
    {
        foreach ((string model, double value) in Models.Zip(values).OrderBy(pair => pair.Second))
        {
            Add(new RankingRow
            {
                Key = Key(model, ""),
                Rank = 1 + values.Count(other => other < value),
                Criterion = criterion,
                Value = value,
                Relative = value / values[0],
            });
        }
    }

    public void Score(RowKey key, int step, double? mae, double coverage95) => Add(new ScoreRow
    {
        Key = key,
        Step = step,
        Count = 20,
        Scores = new Dictionary<string, double?> { ["mae"] = mae, ["coverage95"] = coverage95 },
    });

    /// <summary>Adds a model's comparison with the baseline, in absolute error over all steps.</summary>
    public void Compare(RowKey key, double ratio, double? dieboldMariano, double? inSet = null, string message = "") =>
        Add(new ComparisonRow
        {
            Key = key,
            Loss = "mae",
            Baseline = Models[0],
            RelativeLoss = ratio,
            DmPValue = dieboldMariano,
            McsPValue = inSet,
            Count = 20,
            Message = message,
        });

    public void Test(RowKey key, string test, string hypothesis, double statistic, double p, int? delay = null) =>
        Add(new TestRow
        {
            Key = key,
            Test = test,
            Hypothesis = hypothesis,
            Delay = delay,
            Statistic = statistic,
            PValue = p,
            Subject = key.Model == "" ? TestSubjectKind.Data : TestSubjectKind.Residuals,
        });

    /// <summary>Adds a point of a curve, against y(-2).</summary>
    public void Curve(RowKey key, CurveKind kind, string term, double x, double estimate, double? error = null) =>
        Add(new CurveRow
        {
            Key = key,
            Kind = kind,
            Term = term,
            Against = $"{key.Variable}(-2)",
            X = x,
            Estimate = estimate,
            StdError = error,
        });

    /// <summary>Writes the files into an empty folder, has the report drawn, and returns its HTML.</summary>
    public string Draw(string without = "")
    {
        Directory.CreateDirectory(Folder).Delete(recursive: true);
        scratch.Write("results/run.json", JsonSerializer.Serialize(Manifest(), RunManifestJson.Default.RunManifest));
        foreach (ITableRows table in tables.Values.Where(table => table.FileName != without))
        {
            scratch.Write($"results/{table.FileName}", TextOf(table));
        }

        Report.Write(Folder, CancellationToken.None);
        return File.ReadAllText(Path.Combine(Folder, "report.html"));
    }

    /// <summary>The findings as a reader sees them.</summary>
    public string Findings()
    {
        string list = Draw().Split("<dl>")[1].Split("</dl>")[0];
        return WebUtility.HtmlDecode(Tag().Replace(list, "")).Replace('\u00A0', ' ');
    }

    public void Dispose() => scratch.Dispose();

    public static string TextOf(ITableRows table) =>
        table.Header + Encoding.UTF8.GetString([.. table.Chunks.SelectMany(chunk => chunk.ToArray())]);

    private RunManifest Manifest() => new()
    {
        Version = 1,
        Tool = "modelhost 1.0",
        Name = Name,
        Seed = 1,
        Study = [],
        StudyText = $"name: {Name}",
        Inputs = [new ManifestInput(Name + ".csv", new string('0', 64))],
        Plugins = [],
        Data = new ManifestData(Targets, Known: [], SeriesCount, Rows: 100, Period: null, Notes: [Name]),
        Models = Models,
        Baseline = Models.FirstOrDefault(),
        Timings = [],
        TestSeconds = 0,
        Files = [],
    };

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
