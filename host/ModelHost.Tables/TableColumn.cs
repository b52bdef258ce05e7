using System.Reflection;
using System.Text.Json;
using nietras.SeparatedValues;

namespace ModelHost.Tables;

/// <summary>A property of a row, called directly and not by reflection, since a table may have millions.</summary>
internal sealed class Accessor<TRow, TValue>(PropertyInfo property)
{
    public Func<TRow, TValue> Get { get; } = property.GetMethod!.CreateDelegate<Func<TRow, TValue>>();

    public Action<TRow, TValue> Set { get; } = property.SetMethod!.CreateDelegate<Action<TRow, TValue>>();
}

/// <summary>How one property of a row is written as a cell, and read back.</summary>
internal abstract class TableColumn<TRow>(PropertyInfo property)
{
    public string Name { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);

    public string Property => property.Name;

    public bool IsAddedLater => property.IsDefined(typeof(AddedLaterAttribute));

    public static TableColumn<TRow> For(PropertyInfo property) => property.PropertyType switch
    {
        Type type when type == typeof(string) => new TextColumn(property),
        Type type when type == typeof(double) => new NumberColumn(property),
        Type type when type == typeof(double?) => new OptionalNumberColumn(property),
        Type type when type == typeof(int) => new IntegerColumn(property),
        Type type when type == typeof(int?) => new OptionalIntegerColumn(property),
        Type type when type == typeof(bool) => new TruthColumn(property),
        { IsEnum: true } => new EnumColumn(property),
        Type type => throw new NotSupportedException($"the column {property.Name} cannot hold a {type.Name}"),
    };

    public abstract void Write(TRow row, CsvBuffer output);

    /// <exception cref="FormatException">The cell holds something else than this column does.</exception>
    public abstract void Read(TRow row, SepReader.Col cell);

    private sealed class TextColumn(PropertyInfo property) : TableColumn<TRow>(property)
    {
        private readonly Accessor<TRow, string> value = new(property);

        public override void Write(TRow row, CsvBuffer output) => output.Text(value.Get(row));

        public override void Read(TRow row, SepReader.Col cell) => value.Set(row, new(CellText.Unguard(cell.Span)));
    }

    private sealed class NumberColumn(PropertyInfo property) : TableColumn<TRow>(property)
    {
        private readonly Accessor<TRow, double> value = new(property);

        public override void Write(TRow row, CsvBuffer output) => output.Number(value.Get(row), Name);

        public override void Read(TRow row, SepReader.Col cell) => value.Set(row, CellText.Number(cell));
    }

    private sealed class OptionalNumberColumn(PropertyInfo property) : TableColumn<TRow>(property)
    {
        private readonly Accessor<TRow, double?> value = new(property);

        public override void Write(TRow row, CsvBuffer output) => output.Number(value.Get(row), Name);

        public override void Read(TRow row, SepReader.Col cell) => value.Set(row, CellText.OptionalNumber(cell));
    }

    private sealed class IntegerColumn(PropertyInfo property) : TableColumn<TRow>(property)
    {
        private readonly Accessor<TRow, int> value = new(property);

        public override void Write(TRow row, CsvBuffer output) => output.Number(value.Get(row), Name);

        public override void Read(TRow row, SepReader.Col cell) => value.Set(row, cell.Parse<int>());
    }

    private sealed class OptionalIntegerColumn(PropertyInfo property) : TableColumn<TRow>(property)
    {
        private readonly Accessor<TRow, int?> value = new(property);

        public override void Write(TRow row, CsvBuffer output) => output.Number(value.Get(row), Name);

        public override void Read(TRow row, SepReader.Col cell) =>
            value.Set(row, cell.Span.IsEmpty ? null : cell.Parse<int>());
    }

    private sealed class TruthColumn(PropertyInfo property) : TableColumn<TRow>(property)
    {
        private readonly Accessor<TRow, bool> value = new(property);

        public override void Write(TRow row, CsvBuffer output) => output.Text(value.Get(row) ? "true" : "false");

        public override void Read(TRow row, SepReader.Col cell) => value.Set(row, bool.Parse(cell.Span));
    }

    // The runtime lets a delegate treat an enumeration as its number, so one class serves them all.
    private sealed class EnumColumn(PropertyInfo property) : TableColumn<TRow>(property)
    {
        private readonly Accessor<TRow, int> value = new(property);
        private readonly int[] numbers = (int[])Enum.GetValuesAsUnderlyingType(property.PropertyType);
        private readonly string[] words = Array.ConvertAll(Enum.GetNames(property.PropertyType), CellText.Word);

        public override void Write(TRow row, CsvBuffer output) => output.Text(
            Array.IndexOf(numbers, value.Get(row)) is >= 0 and int index
                ? words[index]
                : throw output.Refusal(Name, value.Get(row)));

        public override void Read(TRow row, SepReader.Col cell) => value.Set(
            row,
            Array.IndexOf(words, cell.ToString()) is >= 0 and int index ? numbers[index] : throw new FormatException());
    }
}
