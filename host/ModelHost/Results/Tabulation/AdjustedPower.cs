using System.Globalization;
using MathNet.Numerics.Statistics;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Size-adjusted power: each test takes its critical value from the replicates of a null scenario.</summary>
/// <param name="folder">The results.</param>
/// <param name="run">Their manifest.</param>
/// <param name="nullName">
/// A scenario's name, or some parts of it. Each scenario's null has these parts, and its own otherwise.
/// </param>
/// <param name="place">The folder, for a fault.</param>
internal sealed class AdjustedPower(ResultFolder folder, RunManifest run, string nullName, Place place)
{
    private const int Resamples = 200;

    /// <exception cref="InputException">Some scenario has no null.</exception>
    public IEnumerable<MeasureCell> Cells(RejectionRate rate, Func<ITestRow, string> label)
    {
        Dictionary<string, string> nulls = run.Scenarios.ToDictionary(one => one.Name, one => NullOf(one.Name));
        int replicates = run.Data.SeriesCount / run.Scenarios.Count;
        if (replicates * rate.Level < 1)
        {
            throw new InputException(place, FormattableString.Invariant(
                $"a critical value at {rate.Level} needs {1 / rate.Level} replicates, and there are {replicates}"));
        }

        OrderedDictionary<(string Test, string Scenario), double[]> pValues = [];
        foreach (TestRow row in folder.Read<TestRow>())
        {
            int slash = row.Series.LastIndexOf('/');
            var key = (label(row), row.Series[..Math.Max(0, slash)]);
            if ((rate.IsRobust ? row.PRobust : row.PValue) is double p)
            {
                if (!pValues.TryGetValue(key, out double[]? known))
                {
                    pValues[key] = known = [.. Enumerable.Repeat(double.NaN, replicates)];
                }

                known[int.Parse(row.Series.AsSpan(slash + 1), CultureInfo.InvariantCulture) - 1] = p;
            }
        }

        return
            from cell in pValues
            let underNull = pValues.GetValueOrDefault((cell.Key.Test, nulls[cell.Key.Scenario]))
            let power = underNull is null ? double.NaN : Power(cell.Value, underNull, rate.Level)
            select MeasureCell.OfMean(
                cell.Key.Test,
                cell.Key.Scenario,
                cell.Value.Count(double.IsFinite),
                double.IsNaN(power) ? null : power,
                double.IsNaN(power) ? null : Error(cell.Value, underNull!, rate.Level));
    }

    /// <summary>
    /// The share of p-values below the null's quantile. Those equal to it count by the fraction that makes the size
    /// exact, as in a randomised test.
    /// </summary>
    public static double Power(IEnumerable<double> pValues, IEnumerable<double> underNull, double level)
    {
        double[] own = [.. pValues.Where(double.IsFinite)], sorted = [.. underNull.Where(double.IsFinite).Order()];
        if (own.Length == 0 || sorted.Length == 0)
        {
            return double.NaN;
        }

        double critical = sorted[(int)(level * sorted.Length)];
        double fraction = (level * sorted.Length - sorted.Count(p => p < critical)) / sorted.Count(p => p == critical);
        return own.Average(p => p < critical ? 1 : p == critical ? fraction : 0);
    }

    // The critical value has an error too, and scenarios share their random numbers. So replicates are resampled whole.
    private static double Error(double[] pValues, double[] underNull, double level)
    {
        var random = new RandomSource(1);
        return Enumerable.Range(0, Resamples)
            .Select(_ => Array.ConvertAll(pValues, _ => (int)(random.NextDouble() * pValues.Length)))
            .Select(drawn => Power(drawn.Select(i => pValues[i]), drawn.Select(i => underNull[i]), level))
            .Where(double.IsFinite)
            .StandardDeviation();
    }

    private string NullOf(string scenario)
    {
        OrderedDictionary<string, string> settings = ScenarioNames.Parse(scenario);
        foreach ((string key, string value) in ScenarioNames.Parse(nullName))
        {
            settings[key] = value;
        }

        string name = ScenarioNames.Join(settings);
        return nullName != "" && run.Scenarios.Any(one => one.Name == name)
            ? name
            : throw new InputException(place, run.Scenarios.Count == 1
                ? "there is only one scenario, so none can be the null. Add a process, or a list of parameters"
                : Spelling.Unknown("scenario", nullName, run.Scenarios.Select(one => one.Name)));
    }
}
