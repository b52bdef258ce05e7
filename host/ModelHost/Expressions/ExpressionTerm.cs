namespace ModelHost.Expressions;

/// <summary>A term that evaluates a parsed expression, one operator at a time across the whole batch.</summary>
internal sealed class ExpressionTerm : Term
{
    private readonly string text;

    private ExpressionTerm(string text, Node root, string written)
    {
        this.text = text;
        Root = root;
        Name = Lexer.Compact(written);
        Lags = [.. root.Descendants().OfType<Reference>().Select(reference => reference.Lag).Distinct()];
        Parameters = root.Descendants().OfType<Parameter>()
            .DistinctBy(parameter => parameter.Name)
            .ToDictionary(parameter => parameter.Name, _ => double.NaN);
    }

    private ExpressionTerm(ExpressionTerm other, IReadOnlyDictionary<string, double> values)
    {
        (text, Root, Name, Lags) = (other.text, other.Root, other.Name, other.Lags);
        (Origin, IsIndicator) = (other.Origin, other.IsIndicator);
        Parameters = other.Parameters.ToDictionary(old => old.Key, old => values.GetValueOrDefault(old.Key, old.Value));
    }

    public override string Name { get; }

    public override IReadOnlyList<Lag> Lags { get; }

    public override IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>Besides <c>linear(...)</c>, an indicator or a function of time alone is not smoothed.</summary>
    public override bool IsLinear => !ReferenceEquals(Body, Root) || IsIndicator || (Lags.Count == 0 && ReadsTime)
        || Body is Operation { Operator: Operator.Factor } or Operation { Operands: [Reference, CategoryLabel] };

    public override Lag? AsLag => (Body as Reference)?.Lag;

    /// <summary>The parsed expression.</summary>
    public Node Root { get; }

    /// <summary>The time at which <c>trend()</c> is 1.</summary>
    public long Origin { get; private init; }

    public bool ReadsTime => Root.Descendants().Any(node => node is RowNumber or SeasonNumber or FourierPairs);

    /// <summary>Whether the term is true or false, and so worth 1 or 0.</summary>
    public bool IsCondition => Root is Operation { Operator: >= Operator.Less and <= Operator.Not };

    public bool NeedsPeriod => Root.Descendants().Any(node => node is SeasonNumber { Period: null });

    /// <summary>The part that stands for several terms, which a <see cref="TermExpansion"/> spells out.</summary>
    public Node? Family => TermRules.Families(Root).FirstOrDefault();

    /// <summary>The column, if the term has a <c>factor</c>.</summary>
    public Lag? FactorOf => Family is Operation(_, [Reference column]) ? column.Lag : null;

    private bool IsIndicator { get; init; }

    private Node Body => Root is Operation(Operator.Linear, [var body]) ? body : Root;

    /// <summary>Parses one term, or one per lag if it holds a range.</summary>
    /// <param name="text">The term as written.</param>
    /// <param name="columns">The frame's columns.</param>
    /// <exception cref="ExpressionException">The text is no term.</exception>
    public static IReadOnlyList<Term> Parse(string text, IReadOnlyList<string> columns)
    {
        Node root = Parser.ParseTerm(text, columns);
        TermRules.Check(root);
        Reference[] ranges = [.. root.Descendants().OfType<Reference>().Where(r => r.LastSteps != r.Lag.Steps)];
        return ranges switch
        {
            [] => [new ExpressionTerm(text, root, text)],
            [var range] => [.. SpellOut(text, range).SelectMany(single => Parse(single, columns))],
            _ => throw new ExpressionException(ranges[1].Start, "a term can hold only one range of lags"),
        };
    }

    public override ReadOnlyMemory<double> Evaluate(Histories histories) => Evaluate(Root, histories).Spread(histories);

    public string TextOf(Node node) => text[node.Start..node.End];

    /// <summary>Whether a part is all of the term.</summary>
    public bool IsWhole(Node part) => ReferenceEquals(part, Body);

    /// <summary>The term with one member of its family in the family's place.</summary>
    public ExpressionTerm WithMember(Node family, string member, IReadOnlyList<string> columns)
    {
        bool isWhole = IsWhole(family);
        string written = isWhole ? member : $"{text[..family.Start]}({member}){text[family.End..]}";
        return new(Reparse(written, columns), Parameters) { Origin = Origin, IsIndicator = isWhole };
    }

    /// <summary>The term on a calendar. Its name then states the period of any <c>season()</c>.</summary>
    public ExpressionTerm On(long origin, int? period, IReadOnlyList<string> columns)
    {
        string written = text;
        foreach (Node season in Root.Descendants().Where(node => node is SeasonNumber { Period: null }).Reverse())
        {
            written = FormattableString.Invariant($"{written[..season.Start]}season({period}){written[season.End..]}");
        }

        return new(written == text ? this : Reparse(written, columns), Parameters) { Origin = origin };
    }

    public override Term With(IReadOnlyDictionary<string, double> parameters) =>
        Parameters.Count == 0 ? this : new ExpressionTerm(this, parameters);

    public override IEnumerable<Term> ComparedWith(string parameter) =>
        from comparison in Root.Descendants().OfType<Operation>()
        where Arithmetic.IsComparison(comparison.Operator)
        from side in Enumerable.Range(0, 2)
        where comparison.Operands[side] is Parameter named && named.Name == parameter
        let other = comparison.Operands[1 - side]
        select new ExpressionTerm(text, other, TextOf(other)) { Origin = Origin }.With(Parameters);

    public override IReadOnlyDictionary<Lag, Interval> BoundSlopes() => Growth.Of(Root, Parameters).Slopes;

    private static ExpressionTerm Reparse(string text, IReadOnlyList<string> columns) =>
        new(text, Parser.ParseTerm(text, columns), text);

    private static Value OfTime(Histories histories, Func<long, double> value)
    {
        // All the paths of a forecast are at one time.
        if (histories is Simulation)
        {
            return new Value(value(histories.TimeOf(0)));
        }

        double[] values = new double[histories.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = value(histories.TimeOf(i));
        }

        return new Value(0, values, values);
    }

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
        CategoryLabel label => new Value(label.Code),
        RowNumber => OfTime(histories, time => time - Origin + 1),
        SeasonNumber(int period) => OfTime(histories, time => (time % period + period) % period + 1),
        SeasonNumber or FourierPairs or Operation { Operator: Operator.Factor } => throw new ModelException(
            $"{TextOf(node)} stands for several terms, and one is needed here. Put it among the model's `terms`"),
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
