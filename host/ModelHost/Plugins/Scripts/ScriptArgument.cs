using static System.FormattableString;

namespace ModelHost.Plugins.Scripts;

/// <summary>A value that is handed to a script, in the bridge's words.</summary>
/// <param name="Type">What the interpreter makes of it.</param>
/// <param name="Text">The value or, for an array, the count of its numbers and of its columns.</param>
/// <param name="Numbers">An array's numbers, column by column.</param>
internal sealed record ScriptArgument(string Type, string Text, ReadOnlyMemory<double> Numbers = default)
{
    /// <summary>The result that the call's subject left in the interpreter.</summary>
    public static ScriptArgument Kept { get; } = new("kept", "");

    /// <summary>An <c>int</c> in Python. It is a double in R, whose integers overflow when multiplied.</summary>
    public static ScriptArgument Count(int count) => new("count", Invariant($"{count}"));

    public static ScriptArgument Scalar(double value) => Array("scalar", new[] { value });

    public static ScriptArgument Vector(ReadOnlyMemory<double> values) => Array("vector", values);

    public static ScriptArgument Rows(IEnumerable<int> rows, ScriptLanguage language) =>
        Array("rows", rows.Select(row => (double)row + language.FirstIndex).ToArray());

    public static ScriptArgument Matrix(double[] values, int columns) => Array("matrix", values, columns);

    /// <summary>A data frame of x1, x2 and so on in R, and a matrix in Python.</summary>
    public static ScriptArgument Frame(double[] values, int columns) => Array("frame", values, columns);

    private static ScriptArgument Array(string type, ReadOnlyMemory<double> values, int columns = 1) =>
        new(type, Invariant($"{values.Length} {columns}"), values);
}
