namespace ModelHost.Expressions;

/// <summary>
/// Writes out <c>sum(...)</c> and <c>mean(...)</c> over a range of lags as plain additions, so that whatever reads an
/// expression needs to know nothing of them.
/// </summary>
internal static class LagWindow
{
    // A run of additions reuses one buffer. Runs are added to each other in turn, which keeps the tree shallow.
    private const int Run = 32;

    /// <exception cref="ExpressionException">The arguments are not one expression with one range.</exception>
    public static Node Of(Token name, List<Node> arguments)
    {
        Node[] all = [.. arguments.SelectMany(argument => argument.Descendants())];
        if (arguments is not [Node body] || all.Where(IsRange).ToArray() is not [Reference range]
            || all.Any(node => node is SeasonNumber or FourierPairs or Operation { Operator: Operator.Factor }))
        {
            throw new ExpressionException(
                name.Start,
                $"{name.Text} takes one range of lags, and no season or factor, as in {name.Text}(x(0 to -6))");
        }

        int first = Math.Min(range.Lag.Steps, range.LastSteps), count = Math.Abs(range.LastSteps - range.Lag.Steps) + 1;
        if (count * all.Length > Limits.ExpressionTokens * Run)
        {
            throw new ExpressionException(
                name.Start, $"this {name.Text} passes its limit of {Limits.ExpressionTokens * Run / all.Length} lags");
        }

        Node[] parts = [.. Enumerable.Range(first, count).Select(steps => At(body, range, steps))];
        while (parts.Length > 1)
        {
            parts = [.. parts.Chunk(Run).Select(run => run.Aggregate(Add))];
        }

        return name.Text == "sum" ? parts[0] : new Operation(Operator.Divide, [parts[0], new Number(count)]);
    }

    private static Node Add(Node left, Node right) => new Operation(Operator.Add, [left, right]);

    private static bool IsRange(Node node) => node is Reference reference && reference.LastSteps != reference.Lag.Steps;

    private static Node At(Node node, Reference range, int steps) =>
        ReferenceEquals(node, range) ? range with { Lag = range.Lag with { Steps = steps }, LastSteps = steps }
        : node is Operation operation
            ? operation with { Operands = Array.ConvertAll(operation.Operands, operand => At(operand, range, steps)) }
        : node;
}
