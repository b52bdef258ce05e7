using System.Diagnostics;
using System.Globalization;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>Makes series from the equations of <c>data.simulate</c>, one per replicate.</summary>
internal sealed class Simulator
{
    private readonly SimulateSection section;
    private readonly IReadOnlyList<MapEntry> sources;
    private readonly string[] names;
    private readonly Formula[] equations;
    private int memory;

    /// <summary>Compiles the equations, and reports their faults to the binder.</summary>
    public Simulator(SimulateSection section, MapNode equations, Binder binder)
    {
        this.section = section;
        sources = equations.Entries;
        names = [.. sources.Select(entry => entry.Key.Text)];
        this.equations = new Formula[names.Length];
        foreach ((int column, MapEntry entry) in sources.Index())
        {
            var text = (ScalarNode)entry.Value;
            try
            {
                this.equations[column] = Compile(Parser.Parse(text.Text, names), column);
            }
            catch (ExpressionException fault)
            {
                binder.Report(text.PlaceAt(fault.Offset), fault.Message);
            }
        }
    }

    private delegate double Formula(double[][] columns, int row, RandomSource random);

    public IReadOnlyList<string> Names => names;

    /// <summary>The replicates, each with its known inputs continued for <paramref name="horizon"/> rows.</summary>
    public SeriesSource Source(Specification columns, int horizon, RandomSource random)
    {
        int[] chosen = [.. columns.Targets.Concat(columns.Inputs).Select(name => Array.IndexOf(names, name))];
        int future = columns.Inputs.Count > 0 ? horizon : 0;
        TimeSeries Series(int index, Func<int, ReadOnlyMemory<double>> column) => new()
        {
            Name = (index + 1).ToString(CultureInfo.InvariantCulture),
            Data = new Frame([.. chosen.Select(i => names[i])], columns.Targets.Count, [.. chosen.Select(column)]),
            Observed = section.Length,
            Time = SeriesCalendar.Index,
        };

        TimeSeries Simulated(int index)
        {
            double[][] values = Run(index + 1, future, random.Derive(index + 1));
            foreach (int target in chosen[..columns.Targets.Count])
            {
                values[target].AsSpan(^future..).Fill(double.NaN);
            }

            return Series(index, column => values[column].AsMemory(memory + section.BurnIn));
        }

        var zeros = new Lazy<double[]>(() => new double[section.Length + future]);
        return new SeriesSource(section.Replicates, Simulated, index => Series(index, _ => zeros.Value));
    }

    private double[][] Run(int replicate, int future, RandomSource random)
    {
        int rows = memory + section.BurnIn + section.Length + future;
        double[][] columns = [.. names.Select(_ => new double[rows])];
        for (int row = memory; row < rows; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                double value = columns[column][row] = equations[column](columns, row, random);
                if (!double.IsFinite(value))
                {
                    throw new InputException(sources[column].Value.Place, FormattableString.Invariant(
                        $"{names[column]} is {value} at step {row - memory + 1} of replicate {replicate}, ")
                        + "burn-in included: the process explodes, or a function has left its domain");
                }
            }
        }

        return columns;
    }

    private Formula Compile(Node node, int current)
    {
        switch (node)
        {
            case Number(double value):
                return (_, _, _) => value;
            case Reference(Lag(int column, int steps), int lastSteps):
                memory = Math.Max(memory, steps);
                return lastSteps != steps
                    ? throw new ExpressionException(node.Start, "an equation takes no range of lags")
                    : steps == 0 && column >= current ? throw new ExpressionException(
                        node.Start, $"{names[column]} has no value yet at this step. Use a lag, or define it earlier")
                    : (columns, row, _) => columns[column][row - steps];
            case Parameter(string name):
                throw new ExpressionException(node.Start, Spelling.Unknown("column", name, names));
            case Operation(Operator operation, [var only]):
                Formula operand = Compile(only, current);
                return (columns, row, random) => Arithmetic.Apply(operation, operand(columns, row, random), 0);
            case Operation(Operator operation, [var first, var second]):
                Formula left = Compile(first, current), right = Compile(second, current);
                return (columns, row, random) =>
                    Combine(operation, left(columns, row, random), right(columns, row, random), random);
            default:
                throw new UnreachableException();
        }
    }

    private static double Combine(Operator operation, double a, double b, RandomSource random) => operation switch
    {
        Operator.Normal => b >= 0 ? a + b * random.NextNormal() : double.NaN,
        Operator.Uniform => b >= a ? a + (b - a) * random.NextDouble() : double.NaN,
        _ => Arithmetic.Apply(operation, a, b),
    };
}
