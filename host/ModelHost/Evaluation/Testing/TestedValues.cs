using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>What a test examines: one variable of the data, or a model's residuals of it.</summary>
/// <param name="Data">A frame of one column.</param>
/// <param name="Model">The model's name; empty for the data.</param>
/// <param name="FittedLags">How many lags of the variable the model holds.</param>
internal sealed record TestedValues(Frame Data, string Model, int FittedLags)
{
    // One instance, by which tests may know that they can share their work.
    private RandomSource? common;

    public static TestedValues OfData(Frame data, int target) => new(Column(data, target, data[target]), "", 0);

    public static TestedValues OfResiduals(FitPlan model, Residuals residuals, int target, Equation equation)
    {
        HashSet<string> dropped =
            [.. equation.Terms.Where(term => term.Form == TermForm.Dropped).Select(term => term.Term)];
        int fittedLags = model.Specification.TermsAt(equation.Order ?? 0)
            .Concat(model.Terms)
            .Where(term => !dropped.Contains(term.Name))
            .SelectMany(term => term.Lags)
            .Where(lag => lag.Column == target)
            .Distinct()
            .Count();
        Frame shocks = Column(residuals.Sample.Data, target, ShocksOf(residuals, target));
        return new TestedValues(shocks, model.Name, fittedLags);
    }

    /// <summary>A target's shocks at their rows of the frame, with NaN at the rows that were not fitted.</summary>
    public static double[] ShocksOf(Residuals residuals, int target)
    {
        ReadOnlySpan<int> rows = residuals.Sample.Rows;
        ReadOnlySpan<double> own = residuals.Shocks[target].Span;
        double[] shocks = new double[residuals.Sample.Data.Length];
        Array.Fill(shocks, double.NaN);
        for (int i = 0; i < rows.Length; i++)
        {
            shocks[rows[i]] = own[i];
        }

        return shocks;
    }

    /// <summary>Runs a test, and checks its input and outcome.</summary>
    /// <exception cref="ModelException">The test cannot run on these values, or gave an unsound figure.</exception>
    public static TestOutcome Run(Choice test, TestInput input)
    {
        ReadOnlySpan<double> observed = input.Observed().Span;
        if (observed.IsEmpty || !observed.ContainsAnyExcept(observed[0]))
        {
            throw new ModelException(FormattableString.Invariant(
                $"the series is constant: all {observed.Length} values are {(observed.IsEmpty ? 0 : observed[0])}"));
        }

        TestOutcome outcome = test.Call((ITest plugin) => plugin.Run(input));
        return outcome.Results.All(IsSound) && outcome.Curves.All(IsSound) && outcome.Findings.All(IsSound)
            ? outcome
            : throw new ModelException($"{test.Plugin} returned a figure that is not finite, or no p-value");
    }

    /// <inheritdoc cref="Run(Choice, TestInput)"/>
    public TestOutcome Run(Choice test, TimeSeries series, long seed, Workers workers) => Run(test, new TestInput
    {
        Data = Data,
        FittedLags = FittedLags,
        Seasons = CalendarSeasons.Of(series.Time),
        Random = RandomStreams.For(seed, series, Model, $"{test.Name} of {Data.Names[0]}", series.Observed - 1),
        CommonRandom = common ??=
            RandomStreams.For(seed, series, Model, $"all tests of {Data.Names[0]}", series.Observed - 1),
        Workers = workers,
    });

    private static Frame Column(Frame data, int target, ReadOnlyMemory<double> values)
    {
        int first = Math.Max(0, values.Span.IndexOfAnyExcept(double.NaN));
        return new Frame([data.Names[target]], 1, [values[first..]])
        {
            Start = data.Start + first,
            TimeLabel = data.TimeLabel,
        };
    }

    private static bool IsSound(TestResult row) =>
        double.IsFinite(row.Statistic + (row.Df1 ?? 0) + (row.Df2 ?? 0))
        && row.PValue is >= 0 and <= 1
        && row.RobustPValue is null or (>= 0 and <= 1)
        && row.BootstrapStatistics.All(double.IsFinite);

    private static bool IsSound(Finding finding) => double.IsFinite(finding.Value ?? 0);

    private static bool IsSound(CurveEstimate curve) =>
        curve.X.Concat(curve.Estimates).Concat(curve.StandardErrors).All(double.IsFinite);
}
