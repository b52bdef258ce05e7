using ModelHost.Data;
using ModelHost.Expressions;

namespace ModelHost;

/// <summary>A series held in arrays: evenly spaced, oldest first, with NaN where a value is missing.</summary>
public sealed class SeriesData
{
    /// <summary>The columns to model, by name. They have one length.</summary>
    public IDictionary<string, double[]> Targets { get; } = new OrderedDictionary<string, double[]>();

    /// <summary>Inputs whose future values are given, by name. They may run on past the targets.</summary>
    public IDictionary<string, double[]> Known { get; } = new OrderedDictionary<string, double[]>();

    /// <summary>Known inputs that hold text, for <c>factor(...)</c>, with null where a value is missing.</summary>
    public IDictionary<string, string?[]> Categories { get; } = new OrderedDictionary<string, string?[]>();

    internal Specification Columns =>
        new() { Targets = [.. Targets.Keys], Inputs = Inputs, CategoricalInputs = [.. Categories.Keys] };

    private string[] Inputs => [.. Known.Keys, .. Categories.Keys];

    /// <summary>Makes a term of these columns, for a plugin's option such as a threshold variable.</summary>
    /// <param name="expression">The term as a study gives it, such as <c>abs(y(-2))</c>.</param>
    /// <exception cref="InputException">The expression is not one term.</exception>
    public Term ParseTerm(string expression)
    {
        try
        {
            return ExpressionTerm.Parse(expression, [.. Targets.Keys, .. Inputs]) is [Term term]
                ? term
                : throw new InputException(new Place(expression), "give one lag here, not a range");
        }
        catch (ExpressionException fault)
        {
            throw new InputException(new Place(expression), fault.Message);
        }
    }

    internal TimeSeries ToSeries() => ToSeries([.. Targets.Keys], Inputs);

    internal TimeSeries ToSeries(IReadOnlyList<string> targets, IReadOnlyList<string> known)
    {
        double[] Find(IDictionary<string, double[]> columns, string name) =>
            !columns.TryGetValue(name, out double[]? values)
                ? throw new InputException(default(Place), Spelling.Unknown("column", name, columns.Keys))
                : Array.FindIndex(values, double.IsInfinity) is >= 0 and int row
                ? throw new InputException(default(Place), $"{name}[{row}] is infinite")
                : values;

        double[] Input(string name) => !Categories.TryGetValue(name, out string?[]? labels)
            ? Find(Known, name)
            : Known.ContainsKey(name)
            ? throw new InputException(default(Place), $"'{name}' is among both Known and Categories")
            : Array.ConvertAll(labels, label => label is null ? double.NaN : Category.CodeOf(label));

        double[][] columns = [.. targets.Select(name => Find(Targets, name)), .. known.Select(Input)];
        if (targets.Count == 0 || columns.Take(targets.Count).Any(column => column.Length != columns[0].Length))
        {
            throw new InputException(default(Place), "the data need one or more targets, all of one length");
        }

        int length = columns.Max(column => column.Length);
        ReadOnlyMemory<double> Padded(double[] column) =>
            (double[])[.. column, .. Enumerable.Repeat(double.NaN, length - column.Length)];
        int observed = columns[0].Length;
        while (observed > 0 && columns.Take(targets.Count).Any(column => double.IsNaN(column[observed - 1])))
        {
            observed--;
        }

        return new TimeSeries
        {
            Name = "",
            Data = new Frame([.. targets, .. known], targets.Count, [.. columns.Select(Padded)]),
            Observed = observed > 0 ? observed : throw new InputException(default(Place), "the data hold no value"),
            Time = SeriesCalendar.Index,
            Categories = Categories.ToDictionary(
                column => column.Key,
                IReadOnlyList<string> (column) =>
                    [.. column.Value.OfType<string>().Distinct().Order(StringComparer.Ordinal)]),
        };
    }
}
