using System.Diagnostics;
using ModelHost.Expressions;
using ModelHost.Numerics;

namespace ModelHost.Studies;

/// <summary>A compiled expression: its value at one row of some columns.</summary>
internal delegate double Formula(double[][] columns, int row, Draws draws);

/// <summary>Gives the random draws of a formula their values.</summary>
internal abstract class Draws
{
    /// <summary>For a formula that has no draw.</summary>
    public static Draws None { get; } = new RandomDraws(new RandomSource(0));

    /// <param name="draw">The call, such as <c>normal(0, 1)</c>.</param>
    /// <param name="first">Its first argument.</param>
    /// <param name="second">Its second, if it has one.</param>
    /// <returns>NaN if the arguments define no distribution.</returns>
    public double Next(Operation draw, double first, double second) => draw.Operator switch
    {
        Operator.Normal => second >= 0 ? first + second * Normal(draw) : double.NaN,
        Operator.Uniform => second >= first ? first + (second - first) * Uniform(draw) : double.NaN,
        Operator.Student => first > 0 && double.IsFinite(first) ? Student(draw, first) : double.NaN,
        Operator.Exponential => first > 0 ? -Math.Log(1 - Uniform(draw)) / first : double.NaN,
        Operator.Bernoulli => first is >= 0 and <= 1 ? (Uniform(draw) < first ? 1 : 0) : double.NaN,
        Operator.Poisson => Count(draw, first, double.PositiveInfinity),
        Operator.NegativeBinomial => Count(draw, first, second),
        Operator.Gamma => Gamma(draw, first, second),
        Operator.ChiSquared => Gamma(draw, first / 2, 2),
        _ => throw new UnreachableException(),
    };

    protected abstract double Uniform(Operation draw);

    protected abstract double Normal(Operation draw);

    protected abstract double Student(Operation draw, double degreesOfFreedom);

    // Both invert one uniform draw, so that their arguments do not shift the draws after them.
    private double Count(Operation draw, double mean, double size) => (mean, size, Level(draw)) switch
    {
        (0 or double.PositiveInfinity, > 0, _) => mean,
        ( > 0, > 0, double level) => new CountLaw(mean, size).Quantile(level),
        _ => double.NaN,
    };

    private double Gamma(Operation draw, double shape, double scale) =>
        shape > 0 && scale > 0 && double.IsFinite(shape)
            ? new GammaLaw(shape * scale, shape).Quantile(Level(draw))
            : double.NaN;

    private double Level(Operation draw) => Math.Clamp(Uniform(draw), 1e-15, 1 - 1e-15);
}

/// <summary>Draws afresh from a stream at every call.</summary>
internal sealed class RandomDraws(RandomSource random) : Draws
{
    protected override double Uniform(Operation draw) => random.NextDouble();

    protected override double Normal(Operation draw) => random.NextNormal();

    // Bailey's (1994) polar method, with the point of the disc drawn by its squared radius and angle.
    protected override double Student(Operation draw, double degreesOfFreedom)
    {
        double square = 1 - random.NextDouble(), angle = 2 * Math.PI * random.NextDouble();
        return Math.Cos(angle) * Math.Sqrt(degreesOfFreedom * (Math.Pow(square, -2 / degreesOfFreedom) - 1));
    }
}

/// <summary><c>trend()</c> in an equation: 1 at this row of the simulator's columns.</summary>
internal sealed record Clock(int First) : Node;

/// <summary>Compiles the expressions of a simulation.</summary>
internal static class Formulas
{
    /// <summary>Compiles an expression whose parameters have been replaced by their values.</summary>
    public static Formula Compile(Node node)
    {
        switch (node)
        {
            case Number(double value):
                return (_, _, _) => value;
            case Reference(Lag(int column, int steps), _):
                return (columns, row, _) => columns[column][row - steps];
            case Clock(int first):
                return (_, row, _) => row - first + 1;
            case Operation(Operator.If, var operands):
                // Both branches are evaluated, so that a condition does not shift the draws after it.
                Formula condition = Compile(operands[0]), then = Compile(operands[1]), otherwise = Compile(operands[2]);
                return (columns, row, draws) => Arithmetic.Choose(
                    condition(columns, row, draws), then(columns, row, draws), otherwise(columns, row, draws));
            case Operation(Operator operation, var operands) call:
                Formula left = Compile(operands[0]), right = Compile(operands.ElementAtOrDefault(1) ?? new Number(0));
                return Arithmetic.IsDraw(operation)
                    ? (columns, row, draws) => draws.Next(call, left(columns, row, draws), right(columns, row, draws))
                    : (columns, row, draws) =>
                        Arithmetic.Apply(operation, left(columns, row, draws), right(columns, row, draws));
            case Expectation expectation:
                return expectation.Compile();
            default:
                throw new UnreachableException();
        }
    }

    /// <summary>The expression with each number, reference and parameter replaced.</summary>
    public static Node Replace(Node root, Func<Node, Node> leaf)
    {
        // A draw that stands at two places must remain one.
        Dictionary<Node, Node> replaced = new(ReferenceEqualityComparer.Instance);
        Node Visit(Node node) => replaced.GetValueOrDefault(node) ?? (replaced[node] = node switch
        {
            Operation operation => operation with { Operands = Array.ConvertAll(operation.Operands, Visit) },
            Expectation expectation => new Expectation(Visit(expectation.Operand)),
            _ => leaf(node),
        });

        return Visit(root);
    }

    /// <summary>The columns and lags that an expression reads.</summary>
    public static IEnumerable<Lag> LagsOf(Node node) => node.Descendants()
        .SelectMany(part => part switch
        {
            Reference reference => [reference.Lag],
            Expectation expectation => LagsOf(expectation.Operand),
            _ => [],
        })
        .Distinct();

    public static bool ReadsClock(Node node) =>
        node.Descendants().Any(part => part is Clock || (part is Expectation inner && ReadsClock(inner.Operand)));

    /// <summary>The draws of an expression. One that stands at two places is still one draw.</summary>
    public static HashSet<Operation> DrawsOf(Node node) => new(
        node.Descendants().OfType<Operation>().Where(call => Arithmetic.IsDraw(call.Operator)),
        ReferenceEqualityComparer.Instance);
}
