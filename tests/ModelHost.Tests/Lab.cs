using System.Globalization;
using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Tests;

/// <summary>A folder in which a test writes data and studies, and runs them in process.</summary>
internal sealed class Lab : IDisposable
{
    private readonly ScratchFolder folder = new();

    /// <summary>A host with the built-in plugins.</summary>
    public static StudyHost Host { get; } = CreateHost();

    public string Out => folder.PathOf("out");

    public static StudyHost CreateHost(params string[] plugins) => new ServiceCollection()
        .AddModelHost(new ModelHostOptions { PluginPaths = plugins })
        .BuildServiceProvider()
        .GetRequiredService<StudyHost>();

    /// <summary>y[t] = 20 + 0.6 (y[t-1] - 20) + x[t] + noise, with x standard normal.</summary>
    public static (double[] Y, double[] X) Arx(int length, long seed = 1)
    {
        var random = new RandomSource(seed);
        double[] x = [.. Enumerable.Range(0, length).Select(_ => random.NextNormal())];
        double[] y = new double[length];
        for (int t = 0; t < length; t++)
        {
            y[t] = 20 + (t > 0 ? 0.6 * (y[t - 1] - 20) : 0) + x[t] + random.NextNormal();
        }

        return (y, x);
    }

    public string PathOf(string relative) => folder.PathOf(relative);

    public string Write(string relative, string text) => folder.Write(relative, text);

    /// <summary>Writes data.csv with the columns t (from 1), y and x. NaN becomes an empty cell.</summary>
    public string Data(double[] y, double[] x = null)
    {
        static string Cell(double value) => double.IsNaN(value)
            ? ""
            : value.ToString("R", CultureInfo.InvariantCulture);
        return Write(
            "data.csv", "t,y,x\n" + string.Concat(y.Select((v, t) => $"{t + 1},{Cell(v)},{Cell(x?[t] ?? t % 7)}\n")));
    }

    /// <summary>Writes the series of a simulation study to a file.</summary>
    public void SimulateInto(string relative, string yaml)
    {
        using FileStream file = File.Create(PathOf(relative));
        Host.Simulate(Write("series.yaml", yaml), file);
    }

    public Study Read(string yaml, params string[] settings) => Host.Read(Write("study.yaml", yaml), settings);

    /// <summary>Runs a study without its report, which has tests of its own.</summary>
    public RunSummary Run(string yaml, int threads = 2, string into = "out") =>
        Read(yaml, "omit=report").Run(new RunOptions { Folder = PathOf(into), Threads = threads });

    /// <summary>The message with which a study is refused, with the folder left out.</summary>
    public string Refusal(string yaml, params string[] settings) =>
        Assert.Throws<InputException>(() => Read(yaml, settings)).Message.Replace(PathOf("") + "/", "");

    public ResultRow[] Table(string name, string where = "") => ResultTable.Read(Out, name, where);

    public double[] Numbers(string name, string where, string column) =>
        [.. Table(name, where).Select(row => row.Number(column))];

    public void Dispose() => folder.Dispose();
}
