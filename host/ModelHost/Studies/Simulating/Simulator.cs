using ModelHost.Documents;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>Runs the equations of one process, at given values of its parameters.</summary>
internal sealed class Simulator
{
    // The squares of larger values overflow.
    private const double Largest = 1e150;

    private readonly IReadOnlyList<MapEntry> sources;
    private readonly IReadOnlyDictionary<string, double> parameters;
    private readonly HashSet<string> used = [];
    private readonly string[] names;
    private readonly Formula[] formulas;
    private readonly int burnIn;

    /// <summary>Compiles the equations, and reports their faults to the binder.</summary>
    public Simulator(MapNode equations, IReadOnlyDictionary<string, double> parameters, int burnIn, Binder binder)
    {
        (sources, this.parameters, this.burnIn) = (equations.Entries, parameters, burnIn);
        names = [.. sources.Select(entry => entry.Key.Text)];
        Node[] parsed = [.. sources.Select((entry, column) => Parse((ScalarNode)entry.Value, column, binder))];
        Memory = parsed.SelectMany(Formulas.LagsOf).Select(lag => lag.Steps).DefaultIfEmpty().Max();
        Equations = Array.ConvertAll(
            parsed, equation => Formulas.Replace(equation, leaf => leaf is RowNumber ? new Clock(First) : leaf));
        formulas = [.. Equations.Select(Formulas.Compile)];
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>Each column's expression, with values in place of parameters.</summary>
    public IReadOnlyList<Node> Equations { get; }

    public IReadOnlySet<string> UsedParameters => used;

    /// <summary>The longest lag, for which each column starts with as many zeros.</summary>
    public int Memory { get; }

    /// <summary>Where a series starts in the columns that <see cref="Run"/> gives.</summary>
    public int First => Memory + burnIn;

    /// <param name="length">The rows after the burn-in.</param>
    /// <param name="random">The replicate's stream.</param>
    /// <param name="replicate">What a message calls the replicate.</param>
    /// <exception cref="InputException">The process explodes.</exception>
    public double[][] Run(int length, RandomSource random, string replicate)
    {
        var draws = new RandomDraws(random);
        int rows = First + length;
        double[][] columns = [.. names.Select(_ => new double[rows])];
        for (int row = Memory; row < rows; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                double value = columns[column][row] = formulas[column](columns, row, draws);
                if (!(Math.Abs(value) < Largest))
                {
                    string cause = double.IsNaN(value)
                        ? "a function or a distribution was given a value outside its domain"
                        : "the process explodes, or a function has left its domain";
                    throw new InputException(sources[column].Value.Place, FormattableString.Invariant(
                        $"{names[column]} is {value:G3} at {NameRow(row)} of {replicate}: {cause}"));
                }
            }
        }

        return columns;
    }

    /// <summary>A row of the columns that <see cref="Run"/> gives, as the user counts it.</summary>
    public string NameRow(int row) => row < First
        ? FormattableString.Invariant($"row {row - Memory + 1} of the burn-in")
        : FormattableString.Invariant($"row {row - First + 1}");

    private Node Parse(ScalarNode text, int column, Binder binder)
    {
        try
        {
            return Formulas.Replace(Parser.Parse(text.Text, names), leaf => Resolve(leaf, column));
        }
        catch (ExpressionException fault)
        {
            bool isSplit = !text.IsQuoted && text.Text.Count('(') != text.Text.Count(')');
            binder.Report(
                text.PlaceAt(fault.Offset),
                fault.Message + (isSplit ? ". Inside {...}, quote an equation with a comma" : ""));
            return new Number(0);
        }
    }

    private Node Resolve(Node leaf, int current)
    {
        switch (leaf)
        {
            case Reference(Lag lag, int lastSteps) when lastSteps != lag.Steps:
                throw new ExpressionException(leaf.Start, "an equation takes no range of lags");
            case Reference(Lag(int column, 0), _) when column >= current:
                throw new ExpressionException(
                    leaf.Start, $"{names[column]} has no value yet at this step. Use a lag, or define it earlier");
            case Parameter(string name):
                used.Add(name);
                return parameters.TryGetValue(name, out double value)
                    ? new Number(value)
                    : throw new ExpressionException(
                        leaf.Start, Spelling.Unknown("column", name, names.Concat(parameters.Keys)));
            case Number or Reference or RowNumber:
                return leaf;
            default:
                throw new ExpressionException(leaf.Start, "this is a term of a model. An equation cannot use it");
        }
    }
}
