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
        Run([.. study.Tests.Where(test => test.OnData)], rows, TestedValues.OfData(data, target), study.File.TimeLimit);

    public void OnResiduals(FitRows rows, FitPlan model, Residuals residuals, int target, Equation equation)
    {
        TestPlan[] tests = [.. study.Tests.Where(test => test.Models.Contains(model.Name))];
        if (tests.Length > 0)
        {
            Run(tests, rows, TestedValues.OfResiduals(model, residuals, target, equation), model.TimeLimit);
        }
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

    private void Run(TestPlan[] tests, FitRows rows, TestedValues values, double? timeLimit)
    {
        string model = values.Model;
        List<TestResult> results = [];
        List<Finding> findings = [];
        List<(string Test, string Cause)> failures = [];
        foreach ((int index, Choice test) in tests.Select(plan => plan.Test).Index())
        {
            var call = new PluginCall("computation", $"test {index} of {values.Data.Names[0]}");
            try
            {
                TestOutcome outcome = result.Time(Stage.Test, () => call.Run(
                    timeLimit, workers, limited => values.Run(test, series, study.File.Seed, limited)));
                results.AddRange(outcome.Results);
                findings.AddRange(outcome.Findings);
                rows.Write(outcome.Curves, withPartials: false);
            }
            catch (ModelException fault)
            {
                failures.Add((test.Name, fault.Message));
                string subjectOfTest = $"test {test.Name}{(model == "" ? "" : $" on {model}")}";
                if (study.File.Unsuited == Unsuited.Skip)
                {
                    result.Messages.Add(new ModelMessage($"{subjectOfTest} was left out: {fault.Message}"));
                }
                else
                {
                    result.TestFailures.Add($"{subjectOfTest}: {fault.Message}");
                }
            }
        }

        TestSubjectKind subject = model == "" ? TestSubjectKind.Data : TestSubjectKind.Residuals;
        MarkStrongest(results).ToList().ForEach(row => rows.Write(row, subject));
        failures.ForEach(failure => rows.WriteFailedTest(failure.Test, failure.Cause, subject));
        if (subject == TestSubjectKind.Data)
        {
            Finding[] distinct = [.. findings.DistinctBy(finding => finding.Check)];
            rows.Write(NonlinearityVerdict.Of(results, distinct) is { } verdict ? [verdict, .. distinct] : distinct);
        }
    }
}
