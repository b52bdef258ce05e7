using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;
using static ModelHost.Plugins.Scripts.ScriptArgument;

namespace ModelHost.Plugins.Scripts;

/// <summary>What a script's <c>fit</c> returns for some rows. It is fitted wherever it is first used.</summary>
/// <param name="script">The script.</param>
/// <param name="x">A column per term.</param>
/// <param name="y">The response.</param>
/// <param name="positions">Where the rows lie in the series.</param>
/// <param name="seed">The seed of the fit and of every prediction.</param>
internal sealed class ScriptModel(
    BoundScript script, IReadOnlyList<double[]> x, double[] y, IReadOnlyList<int> positions, int seed)
{
    // Beyond this a path has exploded, and a script's own arithmetic may overflow.
    private const double Largest = 1e30;

    private readonly ScriptRequest fit = script["fit"].Keep(
        seed,
        [Frame([.. x.SelectMany(column => column)], x.Count), Vector(y), Rows(positions, script.Script.Language)]);

    // The check of stability follows one path for thousands of steps, and a forest's soon repeats itself exactly.
    private readonly ConcurrentDictionary<string, double[]> singleRows = [];

    /// <summary>The predictions at the fitted rows.</summary>
    public double[] Fitted => field ??= Ask([.. x.SelectMany(column => column)], y.Length);

    /// <summary>What the script's <c>degrees_of_freedom</c> says, or else what further fits show.</summary>
    public ScriptDegrees Degrees => field ??= script["degrees_of_freedom"].Numbers(seed, [Kept], fit) switch
    {
        [] => new(GeneralizedDegrees.Of(x, y, Fitted, Refit, new RandomSource(seed)), IsStated: false),
        [>= 0 and < double.PositiveInfinity and var degrees] => new(degrees, IsStated: true),
        _ => throw new ModelException("`degrees_of_freedom` must return one finite number, of at least 0"),
    };

    /// <summary>What the script's <c>describe</c> says, if it has one.</summary>
    public ScriptValue? Describe() => script.Optional("describe")?.Record(seed, [Kept], fit);

    /// <summary>
    /// Writes the mean at each row of some columns. The script never sees a row that lacks a value, whose mean is NaN.
    /// </summary>
    public void Predict(IReadOnlyList<ReadOnlyMemory<double>> columns, Span<double> means)
    {
        bool[] isUnfit = new bool[means.Length];
        foreach (ReadOnlyMemory<double> column in columns)
        {
            ReadOnlySpan<double> values = column.Span;
            for (int row = 0; row < isUnfit.Length; row++)
            {
                isUnfit[row] |= !(Math.Abs(values[row]) < Largest);
            }
        }

        int[] rows = [.. Enumerable.Range(0, isUnfit.Length).Where(row => !isUnfit[row])];
        double[] numbers = new double[columns.Count * rows.Length];
        for (int term = 0; term < columns.Count; term++)
        {
            ReadOnlySpan<double> values = columns[term].Span;
            for (int i = 0; i < rows.Length; i++)
            {
                numbers[term * rows.Length + i] = values[rows[i]];
            }
        }

        means.Fill(double.NaN);
        double[] predicted = rows.Length switch
        {
            0 => [],
            1 => singleRows.GetOrAdd(new(MemoryMarshal.Cast<double, char>(numbers)), _ => Ask(numbers, 1)),
            _ => Ask(numbers, rows.Length),
        };
        for (int i = 0; i < rows.Length; i++)
        {
            means[rows[i]] = predicted[i];
        }
    }

    private double[] Refit(double[] response) => new ScriptModel(script, x, response, positions, seed).Fitted;

    private double[] Ask(double[] numbers, int rows)
    {
        double[] means = script["predict"].Numbers(seed, [Kept, Frame(numbers, x.Count)], fit);
        if (means.Length != rows)
        {
            throw new ModelException($"`predict` returned {means.Length} values for {rows} rows of x");
        }

        // Leaving out the paths that a model has no answer for would bias its forecast.
        if (Array.FindIndex(means, double.IsNaN) is >= 0 and int row)
        {
            IEnumerable<string> at = x.Select(
                (_, term) => numbers[term * rows + row].ToString("G6", CultureInfo.InvariantCulture));
            throw new ModelException(
                $"`predict` returned no number for x = ({string.Join(", ", at)}). It must, even outside the data");
        }

        return means;
    }
}

/// <summary>A model's degrees of freedom, and whether its script stated them.</summary>
internal sealed record ScriptDegrees(double Value, bool IsStated);
