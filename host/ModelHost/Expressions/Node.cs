namespace ModelHost.Expressions;

/// <summary>A node of a parsed expression, with the stretch of text that it came from.</summary>
internal abstract record Node
{
    public int Start { get; init; }

    public int End { get; init; }

    /// <summary>This node and all below it, in the order written.</summary>
    public IEnumerable<Node> Descendants() =>
        this is Operation operation ? operation.Operands.SelectMany(node => node.Descendants()).Prepend(this) : [this];
}

internal sealed record Number(double Value) : Node;

/// <summary>A column at a lag. <paramref name="LastSteps"/> differs from the lag's own only in a range.</summary>
internal sealed record Reference(Lag Lag, int LastSteps) : Node
{
    /// <summary>Where the name ends and the bracket begins.</summary>
    public int NameEnd { get; init; }
}

internal sealed record Parameter(string Name) : Node;

/// <summary><c>trend()</c>: 1 at the first row of a series.</summary>
internal sealed record RowNumber : Node;

/// <summary><c>season(12)</c>: from 1 to the period. In <c>season()</c> that is null, for the dates to give.</summary>
internal sealed record SeasonNumber(int? Period) : Node;

/// <summary><c>fourier(365.25, 3)</c>: the sine and cosine of each of the first harmonics.</summary>
internal sealed record FourierPairs(double Period, int Pairs) : Node;

/// <summary>A category in quotes.</summary>
internal sealed record CategoryLabel(string Text) : Node
{
    public double Code { get; } = Category.CodeOf(Text);
}

internal sealed record Operation(Operator Operator, Node[] Operands) : Node;

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    Abs,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tanh,
    Sign,
    Floor,
    If,
    Min,
    Max,
    Linear,
    Factor,
    Normal,
    Uniform,
    Student,
    Exponential,
    Poisson,
    NegativeBinomial,
    Gamma,
    ChiSquared,
    Bernoulli,
}

/// <summary>A fault in an expression, at an offset into its text.</summary>
internal sealed class ExpressionException(int offset, string message) : Exception(message)
{
    public int Offset => offset;
}
