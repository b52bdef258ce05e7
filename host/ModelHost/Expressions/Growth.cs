namespace ModelHost.Expressions;

/// <summary>
/// What interval arithmetic can prove of an expression for all values of its lags: that it lies within
/// <paramref name="Range"/>, and is a bounded function plus each lag times a function within its
/// <paramref name="Slopes"/>.
/// </summary>
internal sealed record Growth(Interval Range, Dictionary<Lag, Interval> Slopes)
{
    private static readonly Interval Anything = new(double.NegativeInfinity, double.PositiveInfinity);

    private bool IsBounded => double.IsFinite(Range.From) && double.IsFinite(Range.To);

    private double Largest => Math.Max(Math.Abs(Range.From), Math.Abs(Range.To));

    public static Growth Of(Node node, IReadOnlyDictionary<string, double> parameters) => node switch
    {
        Number number => Within(number.Value, number.Value),
        Parameter parameter => Within(parameters[parameter.Name], parameters[parameter.Name]),
        Reference reference => new Growth(Anything, new() { [reference.Lag] = new Interval(1, 1) }),
        CategoryLabel label => Within(label.Code, label.Code),
        SeasonNumber season => Within(1, season.Period ?? Limits.Terms),
        RowNumber or FourierPairs => new Growth(Anything, []),
        Operation operation => Apply(operation, [.. operation.Operands.Select(operand => Of(operand, parameters))]),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    private static Growth Apply(Operation node, Growth[] operands)
    {
        Operator operation = node.Operator;
        Growth a = operands[0], b = operands[^1];
        if (operation != Operator.If && a.Range.IsFixed && b.Range.IsFixed)
        {
            double constant = Arithmetic.Apply(operation, a.Range.From, b.Range.From);
            return Within(constant, constant);
        }

        Growth result = operation switch
        {
            Operator.Linear => a,
            Operator.Add => a.Plus(b),
            Operator.Subtract => a.Plus(b.Times(new(-1, -1))),
            Operator.Negate => a.Times(new(-1, -1)),
            Operator.Multiply when a.IsBounded => b.Times(a.Range),
            Operator.Multiply when b.IsBounded => a.Times(b.Range),
            Operator.Divide when b.Range.From > 0 || b.Range.To < 0 => a.Times(new(1 / b.Range.To, 1 / b.Range.From)),
            Operator.Power when b.Range is { IsFixed: true, From: > 0 } && double.IsEvenInteger(b.Range.From) =>
                Unknown(new(0, Math.Pow(a.Largest, b.Range.From))),
            Operator.Abs => a.Times(new(-1, 1)) with { Range = new(0, a.Largest) },
            Operator.Exp => Unknown(new(Math.Exp(a.Range.From), Math.Exp(a.Range.To))),
            Operator.Sin or Operator.Cos or Operator.Tanh or Operator.Sign => Within(-1, 1),
            Operator.Min or Operator.Max => Join(
                a,
                b,
                new(
                    Arithmetic.Apply(operation, a.Range.From, b.Range.From),
                    Arithmetic.Apply(operation, a.Range.To, b.Range.To)),
                Hull),
            Operator.If => Join(operands[1], b, Hull(operands[1].Range, b.Range), Hull),
            Operator.Floor => a.Plus(Within(-1, 0)),
            Operator.And or Operator.Or or Operator.Not or Operator.Factor => Within(0, 1),
            _ => Arithmetic.IsComparison(operation) ? Within(0, 1) : Unknown(Anything),
        };
        return result.IsBounded ? result with { Slopes = [] } : result;

        Growth Unknown(Interval range) => new(
            range,
            node.Descendants().OfType<Reference>().Select(reference => reference.Lag).Distinct()
                .ToDictionary(lag => lag, _ => Anything));
    }

    private static Interval Hull(Interval a, Interval b) => new(Math.Min(a.From, b.From), Math.Max(a.To, b.To));

    private static Growth Within(double low, double high) => new(new Interval(low, high), []);

    private static Growth Join(Growth a, Growth b, Interval range, Func<Interval, Interval, Interval> slope) => new(
        range,
        a.Slopes.Keys.Union(b.Slopes.Keys).ToDictionary(
            lag => lag, lag => slope(a.Slopes.GetValueOrDefault(lag), b.Slopes.GetValueOrDefault(lag))));

    private Growth Plus(Growth other) => Join(this, other, Range.Plus(other.Range), (left, right) => left.Plus(right));

    private Growth Times(Interval factor) =>
        new(Range.Times(factor), Slopes.ToDictionary(slope => slope.Key, slope => slope.Value.Times(factor)));
}
