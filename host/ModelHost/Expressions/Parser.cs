using System.Globalization;

namespace ModelHost.Expressions;

/// <summary>
/// Parses an expression by precedence climbing. A bare name that is no column becomes a <see cref="Parameter"/>,
/// which the caller accepts or refuses.
/// </summary>
internal sealed class Parser
{
    private const int NotPrecedence = 3;
    private const int ComparisonPrecedence = 4;
    private const int SignPrecedence = 7;

    // Studies may use these names for columns, in any case and at lag 0 too, so the column wins wherever it can.
    private static readonly string[] YieldingFunctions =
    [
        "sign", "floor", "if", "student", "exponential", "bernoulli", "poisson", "negative_binomial", "gamma",
        "chi_squared", "trend", "season", "fourier", "factor", "mean", "sum",
    ];

    private static readonly string[] Functions =
    [
        "abs", "exp", "log", "sqrt", "sin", "cos", "tanh", "min", "max", "linear", "normal", "uniform",
        .. YieldingFunctions,
    ];

    private readonly List<Token> tokens;
    private readonly IReadOnlyList<string> columns;
    private int position;
    private int depth;

    private Parser(string text, IReadOnlyList<string> columns)
    {
        tokens = Lexer.Read(text);
        this.columns = columns;
    }

    private Token Next => tokens[position];

    private int LastEnd => tokens[position - 1].End;

    /// <exception cref="ExpressionException">The text is no expression over these columns.</exception>
    public static Node Parse(string text, IReadOnlyList<string> columns)
    {
        Node root = ParseTerm(text, columns);
        return root.Descendants().FirstOrDefault(IsForTermsAlone) is { } part
            ? throw new ExpressionException(part.Start, $"{text[part.Start..part.End]} belongs in a model's terms")
            : root;
    }

    /// <summary>The same, but the expression may also read the calendar and categories.</summary>
    public static Node ParseTerm(string text, IReadOnlyList<string> columns)
    {
        var parser = new Parser(text, columns);
        if (parser.tokens.Count > Limits.ExpressionTokens)
        {
            throw new ExpressionException(0, $"the expression passes the limit of {Limits.ExpressionTokens} tokens");
        }

        Node root = parser.Expression(0);
        return parser.Next.Kind == TokenKind.End ? root : throw parser.Expected("an operator");
    }

    private static bool IsForTermsAlone(Node node) =>
        node is SeasonNumber or FourierPairs or CategoryLabel or Operation { Operator: Operator.Factor };

    private static bool IsCount(double number) => double.IsInteger(number) && number is >= 1 and <= Limits.Terms;

    private static Node TermCall(Token name, List<Node> arguments) => (name.Text, arguments) switch
    {
        ("trend", []) => new RowNumber(),
        ("season", []) => new SeasonNumber(Period: null),
        ("season", [Number(> 1 and var period)]) when IsCount(period) => new SeasonNumber((int)period),
        ("fourier", [Number(var period), Number(var pairs)]) when IsCount(pairs) && 2 * pairs <= period =>
            new FourierPairs(period, (int)pairs),
        ("factor", [Reference or Parameter]) => new Operation(Operator.Factor, [.. arguments]),
        _ => throw new ExpressionException(name.Start, name.Text switch
        {
            "trend" => "trend() takes no value. For a curve, add trend()^2",
            "season" => $"season takes a whole period from 2 to {Limits.Terms}, or none. For others, use fourier",
            "fourier" => "fourier takes a period and a number of pairs up to half of it, as in fourier(365.25, 3)",
            _ => "factor takes one column, as in factor(kind) or factor(kind(-1))",
        }),
    };

    private static (Operator Operator, int Precedence)? Infix(Token token) =>
        token.Kind is TokenKind.QuotedName or TokenKind.Label ? null : token.Text switch
        {
            "or" => (Operator.Or, 1),
            "and" => (Operator.And, 2),
            "<" => (Operator.Less, ComparisonPrecedence),
            "<=" => (Operator.LessOrEqual, ComparisonPrecedence),
            ">" => (Operator.Greater, ComparisonPrecedence),
            ">=" => (Operator.GreaterOrEqual, ComparisonPrecedence),
            "==" => (Operator.Equal, ComparisonPrecedence),
            "!=" => (Operator.NotEqual, ComparisonPrecedence),
            "+" => (Operator.Add, 5),
            "-" => (Operator.Subtract, 5),
            "*" => (Operator.Multiply, 6),
            "/" => (Operator.Divide, 6),
            "^" => (Operator.Power, SignPrecedence + 1),
            _ => null,
        };

    private Node Expression(int least)
    {
        if (++depth > Limits.ExpressionDepth)
        {
            throw new ExpressionException(Next.Start, $"nesting passes the limit of {Limits.ExpressionDepth} levels");
        }

        int start = Next.Start;
        Node left = Operand();
        bool compared = false;
        while (Infix(Next) is var (operation, precedence) && precedence >= least)
        {
            if (compared && precedence == ComparisonPrecedence)
            {
                throw new ExpressionException(Next.Start, "comparisons do not chain. Write a < x and x < b");
            }

            compared = precedence == ComparisonPrecedence;
            position++;
            Node right = Expression(operation == Operator.Power ? precedence : precedence + 1);
            left = new Operation(operation, [left, right]) { Start = start, End = LastEnd };
        }

        depth--;
        return left;
    }

    private Node Operand()
    {
        Token token = Next;
        if (Take("("))
        {
            Node inner = Expression(0);
            Require(")");
            return inner;
        }

        if (Take("+"))
        {
            return Expression(SignPrecedence);
        }

        Node node = Take("-") ? new Operation(Operator.Negate, [Expression(SignPrecedence)])
            : Take("not") ? new Operation(Operator.Not, [Expression(NotPrecedence)])
            : token.Kind == TokenKind.Number ? ReadNumber()
            : token.Kind == TokenKind.Label ? new CategoryLabel(tokens[position++].Text)
            : token.Kind is TokenKind.Name or TokenKind.QuotedName ? ReadName()
            : throw Expected("a number, a name or '('");
        return node with { Start = token.Start, End = LastEnd };
    }

    private Number ReadNumber()
    {
        Token token = tokens[position++];
        double value = double.Parse(token.Text, CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? new Number(value)
            : throw new ExpressionException(token.Start, "too large a number");
    }

    private Node ReadName()
    {
        Token name = tokens[position++];
        bool isFunction = name.Kind == TokenKind.Name && Next.Is("(") && Functions.Contains(name.Text);
        int column = FindColumn(name.Text, StringComparison.Ordinal);

        // A column may share a function's name: then max(-1) is its lag, and max(a, b) the function.
        if (isFunction && !(column >= 0 && LagFollows()) && !YieldsToColumn(name))
        {
            return ReadCall(name);
        }

        if (column < 0 && name.Is("pi"))
        {
            return new Number(Math.PI);
        }

        // A bare name in another case may be a parameter, such as t beside a column T; the caller settles that.
        if (column < 0 && name.Kind == TokenKind.Name && !Next.Is("("))
        {
            return new Parameter(name.Text);
        }

        column = column >= 0 ? column : FindColumn(name.Text, StringComparison.OrdinalIgnoreCase);
        if (column < 0)
        {
            throw new ExpressionException(name.Start, name.Kind == TokenKind.Name && !LagFollows()
                ? Spelling.Unknown("function", name.Text, Functions.Concat(columns))
                : Spelling.Unknown("column", name.Text, columns) + " A term can use the targets and `known` inputs.");
        }

        int first = 0, last = 0;
        if (Take("("))
        {
            first = ReadLag();
            last = Take("to") ? ReadLag() : first;
            Require(")");
        }

        return new Reference(new Lag(column, first), last) { NameEnd = name.End };
    }

    private bool YieldsToColumn(Token function) =>
        YieldingFunctions.Contains(function.Text)
        && FindColumn(function.Text, StringComparison.OrdinalIgnoreCase) >= 0
        && (LagFollows() || (tokens[position + 1].Text == "0" && tokens[position + 2].Text is ")" or "to"));

    private bool LagFollows() =>
        position + 3 < tokens.Count
        && tokens[position + 1].Is("-")
        && tokens[position + 2].Kind == TokenKind.Number
        && (tokens[position + 3].Is(")") || tokens[position + 3].Is("to"));

    private int ReadLag()
    {
        int start = Next.Start;
        bool back = Take("-");
        if (Next.Kind != TokenKind.Number
            || !long.TryParse(Next.Text, NumberStyles.None, CultureInfo.InvariantCulture, out long steps))
        {
            throw Expected("a lag, such as -1");
        }

        position++;
        return !back && steps > 0 ? throw new ExpressionException(start, $"{steps} looks ahead. A lag is -{steps}")
            : steps > Limits.Lag ? throw new ExpressionException(start, $"lag {steps} passes the limit of {Limits.Lag}")
            : (int)steps;
    }

    private Node ReadCall(Token name)
    {
        Require("(");
        bool isTermCall = name.Text is "trend" or "season" or "fourier" or "factor";
        List<Node> arguments = isTermCall && Next.Is(")") ? [] : [Expression(0)];
        while (Take(","))
        {
            arguments.Add(Expression(0));
        }

        Require(")");
        if (name.Text is "mean" or "sum")
        {
            return LagWindow.Of(name, arguments);
        }

        if (isTermCall)
        {
            return TermCall(name, arguments);
        }

        var function = Enum.Parse<Operator>(name.Text.Replace("_", "", StringComparison.Ordinal), ignoreCase: true);
        int wanted = function switch
        {
            Operator.If => 3,
            Operator.Min or Operator.Max or Operator.Normal or Operator.Uniform => 2,
            Operator.NegativeBinomial or Operator.Gamma => 2,
            _ => 1,
        };
        if (function is Operator.Min or Operator.Max && arguments.Count > 2)
        {
            return arguments.Aggregate((left, right) => new Operation(function, [left, right]));
        }

        return arguments.Count == wanted
            ? new Operation(function, [.. arguments])
            : throw new ExpressionException(name.Start, $"{name.Text} takes {wanted} value(s), not {arguments.Count}");
    }

    private int FindColumn(string name, StringComparison comparison) =>
        Enumerable.Range(0, columns.Count).FirstOrDefault(i => string.Equals(columns[i], name, comparison), -1);

    private bool Take(string text)
    {
        bool found = Next.Is(text);
        position += found ? 1 : 0;
        return found;
    }

    private void Require(string text)
    {
        if (!Take(text))
        {
            throw Expected($"'{text}'");
        }
    }

    private ExpressionException Expected(string what) => new(Next.Start, $"expected {what}, but found {Next}");
}
