using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelHost.Tests.Sweep;

/// <summary>A study that a seed draws from the <see cref="Axes"/>, with its data.</summary>
internal sealed class RandomStudy
{
    public const string Text = """
        data: {file: data.csv, target: y, known: [x, kind, store]}
        models: {m: {}, ar: {fitter: linear, order: 1, forecaster: {use: bootstrap, paths: 100}}}
        """;

    private const string ModelKey = "models.m.";

    private readonly OrderedDictionary<string, string> keys = [];
    private readonly string data;

    public RandomStudy(int seed)
    {
        // Each key has a stream of its own, so that a new one leaves the rest of every study as it was.
        var random = new RandomSource(seed);
        (data, Csv) = RandomSeries.Draw(random.Derive("data"));
        string[] fitter = Axes.Fitters[seed % Axes.Fitters.Length].Split(" # ");
        keys[ModelKey + "fitter"] = fitter[0];
        foreach (Axis axis in Axes.Model.Select(axis => axis with { Key = ModelKey + axis.Key }).Concat(Axes.Study))
        {
            RandomSource own = random.Derive(axis.Key);
            if (own.NextDouble() < axis.Chance)
            {
                keys[axis.Key] = axis.Choices[own.NextIndex(axis.Choices.Length)];
            }
        }

        if (fitter is [_, string second])
        {
            keys["data.target"] = $"[y, {second}]";
        }
    }

    public string Csv { get; }

    public string[] Settings => [.. keys.Select(key => $"{key.Key}={key.Value}")];

    private string Flags => string.Join(' ', Settings.Select(one => $"--set '{one}'"));

    /// <summary>The data with each value of a target changed, given its month.</summary>
    public string CsvWith(Func<string, double, double> change) => Regex.Replace(
        Csv,
        @"(?<=^(?<month>\d+-\d+),([^,]*,)?)[^,]+",
        cell => change(cell.Groups["month"].Value, double.Parse(cell.Value, CultureInfo.InvariantCulture))
            .ToString(CultureInfo.InvariantCulture),
        RegexOptions.Multiline);

    /// <summary>Removes the first of the model's keys that a message names. False if it names none.</summary>
    public bool RemoveKeyNamedIn(string message) => Regex.Matches(message, "`([a-z-]+)")
        .Any(name => name.Groups[1].Value != "fitter" && keys.Remove(ModelKey + name.Groups[1].Value));

    /// <summary>Writes the study, its data and the command that runs it.</summary>
    public void WriteTo(string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "data.csv"), Csv);
        File.WriteAllText(Path.Combine(folder, "study.yaml"), Text);
        File.WriteAllText(Path.Combine(folder, "run.sh"), $"modelhost run study.yaml {Flags}\n");
    }

    public override string ToString() => $"{data}: {Flags}";
}
