namespace ModelHost.Abstractions;

/// <summary>A test, or an exploratory estimate, on one variable of a series or on a model's residuals.</summary>
public interface ITest
{
    /// <summary>Runs the test.</summary>
    /// <exception cref="ModelException">The series is too short, say. The message takes the result's place.</exception>
    TestOutcome Run(TestInput input);
}

/// <summary>What a test examines.</summary>
public sealed class TestInput
{
    /// <summary>
    /// A frame of one column. It is NaN at holes in the series: take lags with <see cref="Sample.Complete"/>, or all
    /// observed values with <see cref="Observed"/>.
    /// </summary>
    public required Frame Data { get; init; }

    /// <summary>The test's own source of randomness.</summary>
    public required RandomSource Random { get; init; }

    /// <summary>
    /// A source that is the same for every test of these values, so that they can share the draws of a bootstrap. Use
    /// only the streams that <see cref="RandomSource.Derive(long)"/> gives.
    /// </summary>
    public RandomSource CommonRandom { get => field ?? Random; init; }

    /// <summary>For residuals, how many lags of the variable their model holds; 0 for data.</summary>
    public int FittedLags { get; init; }

    /// <summary>The lengths in rows of the calendar's cycles: 12 for months, 7 and 365.25 for days.</summary>
    public IReadOnlyList<double> Seasons { get; init; } = [];

    /// <summary>Threads for work inside the test, and the signal to stop.</summary>
    public Workers Workers { get; init; } = Workers.Serial;

    /// <summary>The observed values in time order, with holes closed up. They are finite and not all equal.</summary>
    public ReadOnlyMemory<double> Observed() => Sample.Complete(Data, []).Response(0);
}

/// <summary>What a test found.</summary>
/// <param name="Results">The rows of tests.csv; usually one.</param>
public sealed record TestOutcome(IReadOnlyList<TestResult> Results)
{
    /// <summary>Curves to plot, such as local estimates: curves.csv.</summary>
    public IReadOnlyList<CurveEstimate> Curves { get; init; } = [];

    /// <summary>
    /// What the test saw that can pass for nonlinearity, such as an outlier. For the data, each goes to diagnostics.csv
    /// once, and into the explanation of the verdict.
    /// </summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];
}

/// <summary>A row of tests.csv.</summary>
/// <param name="Test">The test's name.</param>
/// <param name="Statistic">The statistic, which must be finite.</param>
/// <param name="PValue">The p-value.</param>
public sealed record TestResult(string Test, double Statistic, double PValue)
{
    /// <summary>The <see cref="Hypothesis"/> of a test whose rejection is evidence of nonlinearity.</summary>
    public const string Linearity = "linearity";

    /// <summary>
    /// The null hypothesis, worded to follow "rejects": <see cref="Linearity"/>, "independence", "normality". It is
    /// the <c>hypothesis</c> column, from which the report learns what a small p-value means.
    /// </summary>
    public string? Hypothesis { get; init; }

    /// <summary>
    /// The p-value of a form of the test that keeps its level under a changing variance, outliers, a break and the
    /// <see cref="TestInput.Seasons"/>. Only such a p-value can have a series called nonlinear.
    /// </summary>
    public double? RobustPValue { get; init; }

    /// <summary>
    /// Where that p-value is from a bootstrap: the statistic of the data, then of each draw. A greater one is further
    /// from the hypothesis. With these, the verdict can allow for how alike the tests are.
    /// </summary>
    public IReadOnlyList<double> BootstrapStatistics { get; init; } = [];

    /// <summary>The order, number of lags or embedding dimension that was used.</summary>
    public int? Order { get; init; }

    /// <summary>The lag of the threshold variable.</summary>
    public int? Delay { get; init; }

    /// <summary>The degrees of freedom of a chi-squared statistic, or the numerator's of an F statistic.</summary>
    public double? Df1 { get; init; }

    /// <summary>The denominator's degrees of freedom.</summary>
    public double? Df2 { get; init; }

    /// <summary>The term or hypothesis concerned, where a test has several rows.</summary>
    public string? Term { get; init; }

    /// <summary>Anything that the reader needs to interpret the row.</summary>
    public string? Message { get; init; }
}
