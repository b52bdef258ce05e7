using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>What the equations say of one target: its true mean, terms and curves.</summary>
internal sealed class TargetTruth
{
    private readonly Moment mean;
    private readonly Moment? scale;
    private readonly Node expression;
    private readonly int[] observed;

    /// <param name="mean">The conditional mean, over the simulator's columns.</param>
    /// <param name="scale">The conditional standard deviation, if it can be derived.</param>
    /// <param name="observed">The simulator's column for each of the frame's.</param>
    private TargetTruth(Node mean, Node? scale, int[] observed)
    {
        (this.mean, this.scale) = (new(mean), scale is null ? null : new(scale));
        (expression, this.observed) = (mean, observed);
        Lag[] lags = [.. Formulas.LagsOf(mean).Select(InFrame)];
        Terms = lags.Any(lag => lag.Column < 0) ? null : lags;
    }

    /// <summary>The frame's columns and lags that the mean reads; null if it reads what no model is given.</summary>
    public IReadOnlyList<Lag>? Terms { get; }

    /// <summary>The truth of each target, which is null where the equations do not give one.</summary>
    public static TargetTruth?[] Of(Simulator simulator, int[] observed, int targetCount)
    {
        var means = new ConditionalMean(simulator, observed[..targetCount], observed[targetCount..]);
        return Array.ConvertAll(
            observed[..targetCount],
            target => means.Of(target) is { } mean ? new TargetTruth(mean, means.ScaleOf(target), observed) : null);
    }

    /// <summary>The function of each term, if the mean is their sum and a constant on the scale of a link.</summary>
    public IReadOnlyDictionary<Lag, Func<double[], double[]>>? CurvesOn(LinkFunction? link)
    {
        if (Terms is null || Formulas.ReadsClock(expression) || SumOn(link) is not { } sum)
        {
            return null;
        }

        Node[] summands = [.. Summands(sum).Where(summand => Formulas.LagsOf(summand).Any())];
        return summands.Any(summand => Formulas.LagsOf(summand).Skip(1).Any())
            ? null
            : summands.GroupBy(summand => InFrame(Formulas.LagsOf(summand).Single()))
                .ToDictionary(same => same.Key, CurveOf);
    }

    /// <summary>The constant beside the curves that <see cref="CurvesOn"/> gives.</summary>
    public double LevelOn(LinkFunction? link) =>
        Summands(SumOn(link)!).Where(IsConstant).Sum(summand => Formulas.Compile(summand)([], 0, Draws.None));

    /// <summary>The true mean at some rows of the simulator's columns.</summary>
    public double[] Means(double[][] columns, int first, int count) => mean.At(columns, first, count);

    /// <summary>Likewise the standard deviation of the noise, if it can be derived.</summary>
    public double[]? Scales(double[][] columns, int first, int count) => scale?.At(columns, first, count);

    // Constant factors are multiplied out, so that 0.5 * (a + b) is a sum too.
    private static IEnumerable<Node> Summands(Node node) => node switch
    {
        Operation(Operator.Add, [var left, var right]) => [.. Summands(left), .. Summands(right)],
        Operation(Operator.Subtract, [var left, var right]) => [.. Summands(left), .. Scaled(right, new Number(-1))],
        Operation(Operator.Negate, [var only]) => Scaled(only, new Number(-1)),
        Operation(Operator.Multiply, [var left, var right]) when IsConstant(left) => Scaled(right, left),
        Operation(Operator.Multiply, [var left, var right]) when IsConstant(right) => Scaled(left, right),
        Operation(Operator.Divide, [var left, var right]) when IsConstant(right) =>
            Scaled(left, new Operation(Operator.Divide, [new Number(1), right])),
        _ => [node],
    };

    private static IEnumerable<Node> Scaled(Node sum, Node factor) =>
        Summands(sum).Select(summand => new Operation(Operator.Multiply, [factor, summand]));

    private static bool IsConstant(Node node) => !Formulas.LagsOf(node).Any();

    private static Func<double[], double[]> CurveOf(IEnumerable<Node> summands)
    {
        Node sum = summands.Aggregate((left, right) => new Operation(Operator.Add, [left, right]));
        Formula curve = Formulas.Compile(
            Formulas.Replace(sum, leaf => leaf is Reference ? new Reference(new Lag(0, 0), 0) : leaf));
        return x =>
        {
            double[][] columns = [x];
            return [.. Enumerable.Range(0, x.Length).Select(row => curve(columns, row, Draws.None))];
        };
    }

    private Node? SumOn(LinkFunction? link) => link is null ? expression : LinkedMean.Of(expression, link);

    private Lag InFrame(Lag lag) => lag with { Column = Array.IndexOf(observed, lag.Column) };

    private sealed class Moment(Node node)
    {
        private readonly Formula formula = Formulas.Compile(node);
        private readonly int memory = Formulas.LagsOf(node).Select(lag => lag.Steps).DefaultIfEmpty().Max();

        public double[] At(double[][] columns, int first, int count) =>
            [.. Enumerable.Range(first, count).Select(i => i >= memory ? formula(columns, i, Draws.None) : double.NaN)];
    }
}
