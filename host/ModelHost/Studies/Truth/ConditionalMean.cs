using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>
/// Derives a target's true mean from the equations: its own equation, with the draws of the row averaged out and the
/// past and the known inputs held fixed.
/// </summary>
/// <param name="simulator">The process.</param>
/// <param name="targets">The columns that the models predict.</param>
/// <param name="inputs">The columns whose current values the models are given.</param>
internal sealed class ConditionalMean(Simulator simulator, IReadOnlyList<int> targets, IReadOnlyList<int> inputs)
{
    // Equations that each use an earlier one twice would double in size without end.
    private const int MostNodes = 4_000;

    private readonly Dictionary<Lag, Node?> spelled = [];
    private bool isUndefined;

    /// <returns>An expression with no draw, or null if the equations are too large, or too odd, to average.</returns>
    public Node? Of(int target)
    {
        isUndefined = false;
        Node? mean = SpellOut(new Lag(target, 0)) is { } equation ? Average(equation) : null;
        return isUndefined ? null : mean;
    }

    /// <summary>The same for the standard deviation.</summary>
    public Node? ScaleOf(int target)
    {
        isUndefined = false;
        Node? variance = SpellOut(new Lag(target, 0)) is { } equation ? Variance(equation) : null;
        return isUndefined || variance is null ? null : Fold(Operator.Sqrt, variance);
    }

    // Folding constants drops what is multiplied by zero, such as the scale of the noise or a term switched off.
    private static Node Fold(Operator operation, params Node[] operands) => (operation, operands) switch
    {
        (Operator.If, [Number(double condition), var then, var otherwise]) => condition != 0 ? then : otherwise,
        (Operator.If, [_, Number(double then), Number(double otherwise)]) when then == otherwise => new Number(then),
        (Operator.Multiply or Operator.Divide, [Number(0), _]) or (Operator.Multiply, [_, Number(0)]) => new Number(0),
        (Operator.Linear, [var only]) => only,
        (not Operator.If, _) when !Arithmetic.IsDraw(operation) && operands.All(one => one is Number) =>
            new Number(Arithmetic.Apply(operation, ((Number)operands[0]).Value, ((Number)operands[^1]).Value)),
        _ => new Operation(operation, operands),
    };

    private static Node Times(Node first, Node second) => Fold(Operator.Multiply, first, second);

    private static Node Square(Node node) => Fold(Operator.Power, node, new Number(2));

    private static bool IsRandom(Node node) => Formulas.DrawsOf(node).Count > 0;

    private static bool AreIndependent(Node first, Node second) =>
        !Formulas.DrawsOf(first).Overlaps(Formulas.DrawsOf(second));

    // A column's equation in terms of what is held fixed. It is made once, so its draws are the same everywhere.
    private Node? SpellOut(Lag lag)
    {
        if (!spelled.TryGetValue(lag, out Node? node))
        {
            node = Substitute(simulator.Equations[lag.Column], lag.Steps);
            spelled[lag] = node = node?.Descendants().Skip(MostNodes).Any() == false ? node : null;
        }

        return node;
    }

    private Node? Substitute(Node node, int back)
    {
        switch (node)
        {
            case Reference(Lag read, _):
                var lag = new Lag(read.Column, read.Steps + back);
                return IsHeldFixed(lag) ? new Reference(lag, lag.Steps) : SpellOut(lag);
            case Operation(Operator operation, var operands):
                Node?[] inner = Array.ConvertAll(operands, operand => Substitute(operand, back));
                return inner.Contains(null) ? null : Fold(operation, inner!);
            case Clock(int first):
                return new Clock(first + back);
            default:
                return node;
        }
    }

    // A hidden column's past is spelled out too where it is only a name for a function of the data.
    private bool IsHeldFixed(Lag lag) => lag.Steps == 0 ? inputs.Contains(lag.Column) : !IsDerived(lag.Column);

    private bool IsObserved(int column) => targets.Contains(column) || inputs.Contains(column);

    private bool IsDerived(int column) =>
        !IsObserved(column)
        && !IsRandom(simulator.Equations[column])
        && Formulas.LagsOf(simulator.Equations[column]).All(lag => IsObserved(lag.Column));

    private Node Average(Node node) => node switch
    {
        _ when !IsRandom(node) => node,
        Operation((Operator.Add or Operator.Subtract or Operator.Negate) and var operation, var operands) =>
            Fold(operation, Array.ConvertAll(operands, Average)),
        Operation(Operator.Multiply, [var left, var right]) when AreIndependent(left, right) =>
            Fold(Operator.Multiply, Average(left), Average(right)),
        Operation(Operator.Divide, [var left, var right]) when !IsRandom(right) =>
            Fold(Operator.Divide, Average(left), right),
        Operation(Operator.If, [var condition, var then, var otherwise]) when !IsRandom(condition) =>
            Fold(Operator.If, condition, Average(then), Average(otherwise)),
        Operation(Operator.Normal or Operator.Bernoulli, [var mean, ..]) => Average(mean),
        Operation(Operator.Poisson or Operator.NegativeBinomial or Operator.ChiSquared, [var mean, ..]) =>
            Average(mean),
        Operation(Operator.Gamma, [var shape, var scale]) => Average(Fold(Operator.Multiply, shape, scale)),
        Operation(Operator.Uniform, [var low, var high]) =>
            Fold(Operator.Divide, Fold(Operator.Add, Average(low), Average(high)), new Number(2)),
        Operation(Operator.Student, _) => new Number(0),
        Operation(Operator.Exponential, [var rate]) when !IsRandom(rate) => Fold(Operator.Divide, new Number(1), rate),
        _ => Integrate(node),
    };

    private Node Variance(Node node) => node switch
    {
        _ when !IsRandom(node) => new Number(0),
        Operation(Operator.Add or Operator.Subtract, [var left, var right]) when AreIndependent(left, right) =>
            Fold(Operator.Add, Variance(left), Variance(right)),
        Operation(Operator.Negate, [var only]) => Variance(only),
        Operation(Operator.Multiply, [var left, var right]) when !IsRandom(left) =>
            Times(Square(left), Variance(right)),
        Operation(Operator.Multiply, [var left, var right]) when !IsRandom(right) =>
            Times(Square(right), Variance(left)),
        Operation(Operator.Divide, [var left, var right]) when !IsRandom(right) =>
            Fold(Operator.Divide, Variance(left), Square(right)),
        Operation(Operator.If, [var condition, var then, var otherwise]) when !IsRandom(condition) =>
            Fold(Operator.If, condition, Variance(then), Variance(otherwise)),
        Operation draw when !draw.Operands.Any(IsRandom) && VarianceOfDraw(draw) is { } known => known,
        _ => Integrate(Square(new Operation(Operator.Subtract, [node, Average(node)]))),
    };

    private static Node? VarianceOfDraw(Operation draw) => (draw.Operator, draw.Operands) switch
    {
        (Operator.Normal, [_, var deviation]) => Square(deviation),
        (Operator.Student, [Number(double df)]) => new Number(df > 2 ? df / (df - 2) : double.NaN),
        (Operator.Exponential, [var rate]) => Fold(Operator.Divide, new Number(1), Square(rate)),
        (Operator.Bernoulli, [var p]) => Fold(Operator.Subtract, p, Square(p)),
        (Operator.Poisson, [var mean]) => mean,
        (Operator.NegativeBinomial, [var mean, var size]) =>
            Fold(Operator.Add, mean, Fold(Operator.Divide, Square(mean), size)),
        (Operator.Gamma, [var shape, var scale]) => Times(shape, Square(scale)),
        _ => null,
    };

    private Expectation Integrate(Node node)
    {
        isUndefined |= Formulas.DrawsOf(node).Any(draw => draw is (Operator.Student, [not Number]));
        return new Expectation(node);
    }
}
