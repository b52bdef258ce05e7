using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>What the equations say of one target: its true mean, terms and curves.</summary>
internal sealed class TargetTruth
{
    private readonly Formula mean;
    private readonly int memory;
    private readonly Node expression;
    private readonly int[] observed;

    /// <param name="mean">The conditional mean, over the simulator's columns.</param>
    /// <param name="observed">The simulator's column for each of the frame's.</param>
    private TargetTruth(Node mean, int[] observed)
    {
        this.mean = Formulas.Compile(mean);
        (expression, this.observed) = (mean, observed);
        Lag[] lags = [.. Formulas.LagsOf(mean).Select(InFrame)];
        memory = lags.Select(lag => lag.Steps).DefaultIfEmpty().Max();
        Terms = lags.Any(lag => lag.Column < 0) ? null : lags;
    }

    /// <summary>The frame's columns and lags that the mean reads; null if it reads what no model is given.</summary>
    public IReadOnlyList<Lag>? Terms { get; }

    /// <summary>The truth of each target, which is null where the equations do not give one.</summary>
    public static TargetTruth?[] Of(Simulator simulator, int[] observed, int targetCount)
    {
        var means = new ConditionalMean(simulator, observed[..targetCount], observed[targetCount..]);
        return Array.ConvertAll(
            observed[..targetCount], target => means.Of(target) is { } mean ? new TargetTruth(mean, observed) : null);
    }

    /// <summary>The function of each term, if the mean is their sum and a constant on the scale of a link.</summary>
    public IReadOnlyDictionary<Lag, Func<double[], double[]>>? CurvesOn(LinkFunction? link)
    {
        Node? sum = link is null ? expression : LinkedMean.Of(expression, link);
        if (Terms is null || sum is null)
        {
            return null;
        }

        Node[] summands = [.. Summands(sum).Where(summand => Formulas.LagsOf(summand).Any())];
        return summands.Any(summand => Formulas.LagsOf(summand).Skip(1).Any())
            ? null
            : summands.GroupBy(summand => InFrame(Formulas.LagsOf(summand).Single()))
                .ToDictionary(same => same.Key, CurveOf);
    }

    /// <summary>The true mean at some rows of the simulator's columns.</summary>
    public double[] Means(double[][] columns, int first, int count)
    {
        double[] means = new double[count];
        for (int i = 0; i < count; i++)
        {
            means[i] = first + i >= memory ? mean(columns, first + i, Draws.None) : double.NaN;
        }

        return means;
    }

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

    private Lag InFrame(Lag lag) => lag with { Column = Array.IndexOf(observed, lag.Column) };
}
