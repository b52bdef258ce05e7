using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace ModelHost;

/// <summary>One of the values of a column of categories.</summary>
/// <param name="Code">The number that stands for it in a frame.</param>
/// <param name="Literal">How an expression writes it: <c>'tv'</c>, or <c>3</c> in a column of numbers.</param>
internal sealed record Category(double Code, string Literal)
{
    /// <summary>The category as the data have it.</summary>
    public string Label =>
        Literal is ['\'', .. string text, '\''] ? text.Replace("''", "'", StringComparison.Ordinal) : Literal;

    public static Category Of(string label) =>
        new(CodeOf(label), $"'{label.Replace("'", "''", StringComparison.Ordinal)}'");

    public static Category Of(double number) => new(number, FormattableString.Invariant($"{number + 0.0}"));

    /// <summary>
    /// The first 53 bits of a label's hash, which a double holds exactly. A code depends on its label alone, so that
    /// terms, files and saved models agree with no list of labels to share.
    /// </summary>
    public static double CodeOf(string label) =>
        BinaryPrimitives.ReadUInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(label))) >> 11;
}
