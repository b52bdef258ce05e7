using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>What a test examines: one variable of the data, or a model's residuals of it.</summary>
/// <param name="Data">A frame of one column.</param>
/// <param name="Model">The model's name; empty for the data.</param>
/// <param name="FittedLags">How many lags of the variable the model holds.</param>
internal sealed record TestedValues(Frame Data, string Model, int FittedLags)
{
    public static TestedValues OfData(Frame data, int target) => new(Column(data, target, data[target]), "", 0);

    public static TestedValues OfResiduals(FitPlan model, Residuals residuals, int target, Equation equation)
    {
        Sample sample = residuals.Sample;
        double[] shocks = new double[sample.Data.Length];
        Array.Fill(shocks, double.NaN);
        for (int i = 0; i < sample.Count; i++)
        {
            shocks[sample.Rows[i]] = residuals.Shocks[target].Span[i];
        }

        HashSet<string> dropped =
            [.. equation.Terms.Where(term => term.Form == TermForm.Dropped).Select(term => term.Term)];
        int fittedLags = model.Specification.TermsAt(equation.Order ?? 0)
            .Concat(model.Terms)
            .Where(term => !dropped.Contains(term.Name))
            .SelectMany(term => term.Lags)
            .Where(lag => lag.Column == target)
            .Distinct()
            .Count();
        return new TestedValues(Column(sample.Data, target, shocks), model.Name, fittedLags);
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
        && row.RobustPValue is null or (>= 0 and <= 1);

    private static bool IsSound(Finding finding) => double.IsFinite(finding.Value ?? 0);

    private static bool IsSound(CurveEstimate curve) =>
        curve.X.Concat(curve.Estimates).Concat(curve.StandardErrors).All(double.IsFinite);
}
