using System.Runtime.CompilerServices;

namespace ModelHost.Expressions;

/// <summary>A term that evaluates a parsed expression, one operator at a time across the whole batch.</summary>
internal sealed class ExpressionTerm : Term
{
    private readonly string text;
    private readonly Node root;

    private ExpressionTerm(string text, Node root)
    {
        this.text = text;
        this.root = root;
        Name = Lexer.Compact(text[root.Start..root.End]);
        Lags = [.. root.Descendants().OfType<Reference>().Select(reference => reference.Lag).Distinct()];
        Parameters = root.Descendants().OfType<Parameter>()
            .DistinctBy(parameter => parameter.Name)
            .ToDictionary(parameter => parameter.Name, _ => double.NaN);
    }

    private ExpressionTerm(ExpressionTerm other, IReadOnlyDictionary<string, double> values)
    {
        (text, root, Name, Lags) = (other.text, other.root, other.Name, other.Lags);
        Parameters = other.Parameters.ToDictionary(old => old.Key, old => values.GetValueOrDefault(old.Key, old.Value));
    }

    public override string Name { get; }

    public override IReadOnlyList<Lag> Lags { get; }

    public override IReadOnlyDictionary<string, double> Parameters { get; }

    public override bool IsLinear => root is Operation { Operator: Operator.Linear };

    public override Lag? AsLag => ((IsLinear ? ((Operation)root).Operands[0] : root) as Reference)?.Lag;

    /// <summary>Parses one term, or one per lag if it holds a range.</summary>
    /// <param name="text">The term as written.</param>
    /// <param name="columns">The frame's columns.</param>
    /// <exception cref="ExpressionException">The text is no term.</exception>
    public static IReadOnlyList<Term> Parse(string text, IReadOnlyList<string> columns)
    {
        Node root = Parser.Parse(text, columns);
        foreach (Operation call in root.Descendants().OfType<Operation>())
        {
            if (Arithmetic.IsDraw(call.Operator))
            {
                throw new ExpressionException(call.Start, "random draws belong in `simulate`, not in a term");
            }

            if (call.Operator == Operator.Linear && !ReferenceEquals(call, root))
            {
                throw new ExpressionException(call.Start, "linear(...) must enclose the whole term");
            }
        }

        Reference[] ranges = [.. root.Descendants().OfType<Reference>().Where(r => r.LastSteps != r.Lag.Steps)];
        return ranges switch
        {
            [] => [new ExpressionTerm(text, root with { Start = 0, End = text.Length })],
            [var range] => [.. SpellOut(text, range).SelectMany(single => Parse(single, columns))],
            _ => throw new ExpressionException(ranges[1].Start, "a term can hold only one range of lags"),
        };
    }

    public override ReadOnlyMemory<double> Evaluate(Histories histories) => Evaluate(root, histories).Spread(histories);

    public override Term With(IReadOnlyDictionary<string, double> parameters) =>
        Parameters.Count == 0 ? this : new ExpressionTerm(this, parameters);

    public override IEnumerable<Term> ComparedWith(string parameter) =>
        from comparison in root.Descendants().OfType<Operation>()
        where Arithmetic.IsComparison(comparison.Operator)
        from side in Enumerable.Range(0, 2)
        where comparison.Operands[side] is Parameter named && named.Name == parameter
        select new ExpressionTerm(text, comparison.Operands[1 - side]).With(Parameters);

    public override IReadOnlyDictionary<Lag, Interval> BoundSlopes() => Growth.Of(root, Parameters).Slopes;

    private static IEnumerable<string> SpellOut(string text, Reference range)
    {
        int first = Math.Min(range.Lag.Steps, range.LastSteps), last = Math.Max(range.Lag.Steps, range.LastSteps);
        return Enumerable.Range(first, last - first + 1)
            .Select(steps => text[..range.NameEnd] + (steps == 0 ? "" : $"(-{steps})") + text[range.End..]);
    }

    private Value Evaluate(Node node, Histories histories) => node switch
    {
        Number number => new Value(number.Value),
        Parameter parameter => new Value(Parameters[parameter.Name]),
        Reference reference => new Value(0, histories[reference.Lag]),
        Operation { Operator: Operator.Linear } linear => Evaluate(linear.Operands[0], histories),
        Operation(Operator.If, [var condition, var then, var otherwise]) => Value.Choose(
            Evaluate(condition, histories), Evaluate(then, histories), Evaluate(otherwise, histories), histories.Count),
        Operation operation => Value.Combine(
            operation.Operator,
            Evaluate(operation.Operands[0], histories),
            operation.Operands.Length > 1 ? Evaluate(operation.Operands[1], histories) : new Value(0),
            histories.Count),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    /// <summary>
    /// A constant, or a column. A column made here is also kept as a buffer, for the next result to reuse.
    /// </summary>
    private readonly record struct Value(
        double Constant, ReadOnlyMemory<double>? Column = null, double[]? Buffer = null)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Value Combine(Operator operation, Value left, Value right, int count)
        {
            if (left.Column is null && right.Column is null)
            {
                return new Value(Arithmetic.Apply(operation, left.Constant, right.Constant));
            }

            double[] result = left.Buffer ?? right.Buffer ?? GC.AllocateUninitializedArray<double>(count);
            ReadOnlySpan<double> a = left.Column.GetValueOrDefault().Span, b = right.Column.GetValueOrDefault().Span;
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = Arithmetic.Apply(
                    operation, a.IsEmpty ? left.Constant : a[i], b.IsEmpty ? right.Constant : b[i]);
            }

            return new Value(0, result, result);
        }

        public static Value Choose(Value condition, Value then, Value otherwise, int count)
        {
            double[] result = new double[count];
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = Arithmetic.Choose(condition.At(i), then.At(i), otherwise.At(i));
            }

            return new Value(0, result, result);
        }

        public ReadOnlyMemory<double> Spread(Histories histories) =>
            Column ?? Enumerable.Repeat(Constant, histories.Count).ToArray();

        private double At(int history) => Column is { } column ? column.Span[history] : Constant;
    }
}
