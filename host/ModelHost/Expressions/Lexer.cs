using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelHost.Expressions;

internal enum TokenKind
{
    Number,
    Name,
    QuotedName,
    Label,
    Symbol,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Start, int End)
{
    /// <summary>Whether this is the given symbol or keyword. A quoted name never is.</summary>
    public bool Is(string text) => Kind is TokenKind.Symbol or TokenKind.Name && Text == text;

    public override string ToString() => Kind == TokenKind.End ? "the end" : $"'{Text}'";
}

/// <summary>Cuts an expression into tokens.</summary>
internal static partial class Lexer
{
    public static List<Token> Read(string text)
    {
        List<Token> tokens = [];
        for (int at = 0; at < text.Length; at++)
        {
            if (!char.IsWhiteSpace(text[at]))
            {
                tokens.Add(ReadToken(text, at));
                at = tokens[^1].End - 1;
            }
        }

        tokens.Add(new Token(TokenKind.End, "", text.Length, text.Length));
        return tokens;
    }

    /// <summary>The text less its spaces, but for those inside quotes, between two words, or after <c>to</c>.</summary>
    public static string Compact(string text)
    {
        List<Token> tokens = Read(text);
        static bool IsWord(Token token) => token.Kind is not (TokenKind.Symbol or TokenKind.End);
        return string.Concat(tokens.Select((token, i) =>
            (i > 0 && IsWord(tokens[i - 1]) && (IsWord(token) || tokens[i - 1].Is("to")) ? " " : "")
            + text[token.Start..token.End]));
    }

    private static Token ReadToken(string text, int at)
    {
        Match match = TokenPattern().Match(text, at);
        if (!match.Success)
        {
            throw new ExpressionException(at, text[at] switch
            {
                '`' => "a quoted name has no closing `",
                '\'' or '"' => $"a category has no closing {text[at]}",
                '=' => "unexpected '='. Write == to compare",
                '[' => "unexpected '['. A lag is written y(-1)",
                _ => $"unexpected character '{StringInfo.GetNextTextElement(text, at)}'. "
                    + "Put a column with an odd name in `backticks`",
            });
        }

        var kind = (TokenKind)Enumerable.Range(0, 5).First(group => match.Groups[group + 1].Success);
        string value = kind is TokenKind.QuotedName or TokenKind.Label
            ? match.Value[1..^1].Replace($"{text[at]}{text[at]}", $"{text[at]}", StringComparison.Ordinal)
            : match.Value;
        return new Token(kind, value, at, at + match.Length);
    }

    [GeneratedRegex(
        @"\G(?:((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|([\p{L}_][\p{L}\p{Nd}_.]*)|(`(?:[^`]|``)*`)"
        + @"|('(?:[^']|'')*'|""(?:[^""]|"""")*"")|([<>=!]=|[-+*/^(),<>]))")]
    private static partial Regex TokenPattern();
}
