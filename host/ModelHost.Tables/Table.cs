using System.Reflection;

namespace ModelHost.Tables;

/// <summary>The file and columns that a row's class defines.</summary>
internal sealed class Table<TRow>
    where TRow : Row
{
    private Table()
    {
        string name = typeof(TRow).GetCustomAttribute<TableAttribute>()?.Name
            ?? throw new InvalidOperationException($"{typeof(TRow).Name} names no table");
        FileName = $"{name}.csv";

        PropertyInfo[] properties = typeof(TRow)
            .GetProperties(BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.Instance);
        Array.Sort(properties, (first, second) => first.MetadataToken - second.MetadataToken);
        foreach (PropertyInfo property in Array.FindAll(properties, property => property.CanWrite))
        {
            if (property.PropertyType == typeof(IReadOnlyDictionary<string, double?>))
            {
                StudyColumns.Add((Columns.Count, new(property)));
            }
            else
            {
                Columns.Add(TableColumn<TRow>.For(property));
            }
        }
    }

    public static Table<TRow> Instance { get; } = new();

    public string FileName { get; }

    /// <summary>The columns after the key that the table always has.</summary>
    public List<TableColumn<TRow>> Columns { get; } = [];

    /// <summary>The properties that hold columns which the study names, each after so many fixed ones.</summary>
    public List<(int After, Accessor<TRow, IReadOnlyDictionary<string, double?>> Cells)> StudyColumns { get; } = [];
}
