using System.Collections.ObjectModel;

namespace ModelHost.Tables;

/// <summary>What a row is about: the first three cells of every table.</summary>
/// <param name="Series">Empty for a single series, or for all series together.</param>
/// <param name="Model">Empty for what concerns the data.</param>
/// <param name="Variable">Empty for all targets together.</param>
internal sealed record RowKey(string Series, string Model, string Variable);

/// <summary>What all rows have, for an interface that joins the rows of several tables.</summary>
internal interface IRow
{
    string Model { get; }

    string Variable { get; }

    bool IsOf(string model, string variable);
}

/// <summary>
/// A row of a result table. A class that derives from this and has a <see cref="TableAttribute"/> is the table's whole
/// definition: each property that it can set is a column, in the order declared and named in snake case.
/// </summary>
/// <remarks>
/// A column holds text, a truth value, an enumeration, or a number that may be null. A dictionary of numbers stands for
/// columns that the study names. Scripts read these names in this order, so a new property goes after
/// the others, and none is ever renamed.
/// </remarks>
internal abstract class Row : IRow
{
    public required RowKey Key { get; set; }

    public string Series => Key.Series;

    public string Model => Key.Model;

    public string Variable => Key.Variable;

    /// <summary>Stands for the columns that the study names, when it names none.</summary>
    protected static IReadOnlyDictionary<string, double?> NoColumns => ReadOnlyDictionary<string, double?>.Empty;

    public bool IsOf(string model, string variable) => Model == model && Variable == variable;
}

/// <summary>Names the table whose rows a class defines.</summary>
/// <param name="name">The name of its file, without <c>.csv</c>.</param>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TableAttribute(string name) : Attribute
{
    public string Name => name;
}

/// <summary>Marks a column that came after its table's first release, so that earlier results may lack it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AddedLaterAttribute : Attribute;
