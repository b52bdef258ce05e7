using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Runs the study's tests on one variable. A test that cannot run leaves a row that says why.</summary>
internal sealed class TestRunner(StudyPlan study, TimeSeries series, JobResult result, Workers workers)
{
    private const string Strongest = "strongest delay";

    public void OnData(FitRows rows, Frame data, int target) =>
        Run([.. study.Tests.Where(test => test.OnData)], rows, "", Column(data, target, data[target]), fittedLags: 0);

    public void OnResiduals(FitRows rows, FitPlan model, Residuals residuals, int target, Equation equation)
    {
        TestPlan[] tests = [.. study.Tests.Where(test => test.Models.Contains(model.Name))];
        if (tests.Length == 0)
        {
            return;
        }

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
        Run(tests, rows, model.Name, Column(sample.Data, target, shocks), fittedLags);
    }

    private static Frame Column(Frame data, int target, ReadOnlyMemory<double> values)
    {
        int first = Math.Max(0, values.Span.IndexOfAnyExcept(double.NaN));
        return new Frame([data.Names[target]], 1, [values[first..]])
        {
            Start = data.Start + first,
            TimeLabel = data.TimeLabel,
        };
    }

    private static IEnumerable<TestResult> MarkStrongest(List<TestResult> results)
    {
        TestResult[] strongest =
        [
            .. results.Where(test => test.Delay is not null)
                .GroupBy(test => (test.Test, test.Order, test.Term))
                .Where(scan => scan.DistinctBy(test => test.Delay).Count() > 1)
                .Select(scan => scan.MinBy(test => (test.PValue, -Math.Abs(test.Statistic)))!),
        ];
        return results.Select(test => strongest.Contains(test)
            ? test with { Message = test.Message is null ? Strongest : $"{Strongest}; {test.Message}" }
            : test);
    }

    private void Run(TestPlan[] tests, FitRows rows, string model, Frame data, int fittedLags)
    {
        List<TestResult> results = [];
        List<(string Test, string Cause)> failures = [];
        foreach (Choice test in tests.Select(plan => plan.Test))
        {
            var input = new TestInput
            {
                Data = data,
                FittedLags = fittedLags,
                Random = RandomStreams.For(
                    study.File.Seed, series, model, $"{test.Name} of {data.Names[0]}", series.Observed - 1),
                Workers = workers,
            };
            try
            {
                TestOutcome outcome = result.Time(Stage.Test, () => Run(test, input));
                results.AddRange(outcome.Results);
                rows.Write(outcome.Curves, withPartials: false);
            }
            catch (ModelException fault)
            {
                failures.Add((test.Name, fault.Message));
                result.TestFailures.Add($"test {test.Name}{(model == "" ? "" : $" on {model}")}: {fault.Message}");
            }
        }

        TestSubjectKind subject = model == "" ? TestSubjectKind.Data : TestSubjectKind.Residuals;
        MarkStrongest(results).ToList().ForEach(row => rows.Write(row, subject));
        failures.ForEach(failure => rows.WriteFailedTest(failure.Test, failure.Cause, subject));
    }

    /// <summary>Runs one test, and checks its input and outcome.</summary>
    public static TestOutcome Run(Choice test, TestInput input)
    {
        ReadOnlySpan<double> observed = input.Observed().Span;
        if (observed.IsEmpty || !observed.ContainsAnyExcept(observed[0]))
        {
            throw new ModelException(FormattableString.Invariant(
                $"the series is constant: all {observed.Length} values are {(observed.IsEmpty ? 0 : observed[0])}"));
        }

        TestOutcome outcome = test.Call((ITest plugin) => plugin.Run(input));
        return outcome.Results.All(IsSound) && outcome.Curves.All(IsSound)
            ? outcome
            : throw new ModelException($"{test.Plugin} returned a figure that is not finite, or no p-value");
    }

    private static bool IsSound(TestResult row) =>
        double.IsFinite(row.Statistic + (row.Df1 ?? 0) + (row.Df2 ?? 0)) && row.PValue is >= 0 and <= 1;

    private static bool IsSound(CurveEstimate curve) =>
        curve.X.Concat(curve.Estimates).Concat(curve.StandardErrors).All(double.IsFinite);
}
