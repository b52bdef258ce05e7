using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>Applies a link to a true mean, and cancels it against its inverse so that any sum comes to light.</summary>
internal static class LinkedMean
{
    /// <returns>The linear predictor, or null for a link of a plugin's own.</returns>
    public static Node? Of(Node mean, LinkFunction link) =>
        link == LinkFunction.Log ? Log(mean) : link == LinkFunction.Logit ? Logit(mean) : null;

    // A factor that is no exponential may be negative, with another that is negative too.
    private static Node Log(Node node) => node switch
    {
        Operation(Operator.Exp, [var exponent]) => exponent,
        Operation(Operator.Multiply, [var left, var right]) => Of(Operator.Add, Log(left), Log(right)),
        Operation(Operator.Divide, [var left, var right]) => Of(Operator.Subtract, Log(left), Log(right)),
        Operation(Operator.Power, [var root, var power]) => Of(Operator.Multiply, power, Log(root)),
        _ => Of(Operator.Log, Of(Operator.Abs, node)),
    };

    private static Node Logit(Node node) => node switch
    {
        Operation(Operator.Divide, [Number(1), var total]) when Odds(total) is { } against =>
            Of(Operator.Negate, Log(against)),
        Operation(Operator.Divide, [var part, var total]) when Odds(total) is { } odds && AreSame(part, odds) =>
            Log(odds),
        _ => Of(Operator.Log, Of(Operator.Divide, node, Of(Operator.Subtract, new Number(1), node))),
    };

    private static Node? Odds(Node total) => total switch
    {
        Operation(Operator.Add, [Number(1), var odds]) => odds,
        Operation(Operator.Add, [var odds, Number(1)]) => odds,
        _ => null,
    };

    private static bool AreSame(Node first, Node second) => (first, second) switch
    {
        (Number a, Number b) => a.Value == b.Value,
        (Reference a, Reference b) => a.Lag == b.Lag,
        (Operation a, Operation b) => a.Operator == b.Operator && a.Operands.Zip(b.Operands, AreSame).All(same => same),
        _ => false,
    };

    private static Operation Of(Operator operation, params Node[] operands) => new(operation, operands);
}
