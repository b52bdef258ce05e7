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

    private static IEnumerable<VariantResult> MarkStrongest(List<VariantResult> results)
    {
        VariantResult[] strongest =
        [
            .. results.Where(one => one.Result.Delay is not null)
                .GroupBy(one => (one.Result.Test, one.Result.Order, one.Result.Term, one.Options))
                .Where(scan => scan.DistinctBy(one => one.Result.Delay).Count() > 1)
                .Select(scan => scan.MinBy(one => (one.Result.PValue, -Math.Abs(one.Result.Statistic)))!),
        ];
        return results.Select(one => strongest.Contains(one) ? one with { Result = Marked(one.Result) } : one);

        static TestResult Marked(TestResult test) =>
            test with { Message = test.Message is null ? Strongest : $"{Strongest}; {test.Message}" };
    }

    private static CurveEstimate[] Named(IReadOnlyList<CurveEstimate> curves, string options) =>
        [.. curves.Select(curve => options == "" ? curve : curve with { Term = $"{curve.Term} ({options})" })];

    private void Run(TestPlan[] tests, FitRows rows, TestedValues values, double? timeLimit)
    {
        string model = values.Model;
        TestVariants variants = model == "" ? TestVariants.OnData(study) : TestVariants.OnResiduals(study);
        List<VariantResult> results = [];
        List<Finding> findings = [];
        List<(Choice Test, string Cause)> failures = [];
        foreach ((int index, Choice test) in tests.Select(plan => plan.Test).Index())
        {
            var call = new PluginCall("computation", $"test {index} of {values.Data.Names[0]}");
            try
            {
                TestOutcome outcome = result.Time(Stage.Test, () => call.Run(
                    timeLimit, workers, limited => values.Run(test, series, study.File.Seed, limited)));
                results.AddRange(outcome.Results.Select(row => new VariantResult(row, variants.Of(test, row))));
                findings.AddRange(outcome.Findings);
                rows.Write(Named(outcome.Curves, variants.OfCurves(test)), withPartials: false);
            }
            catch (ModelException fault)
            {
                failures.Add((test, fault.Message));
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
        MarkStrongest(results).ToList().ForEach(one => rows.Write(one.Result, subject, one.Options));
        failures.ForEach(one => rows.WriteFailedTest(one.Test.Name, one.Cause, subject, variants.Of(one.Test)));
        if (subject == TestSubjectKind.Data)
        {
            Finding[] distinct = [.. findings.DistinctBy(finding => finding.Check)];
            Finding? verdict = NonlinearityVerdict.Of(results.ConvertAll(one => one.Result), distinct);
            rows.Write(verdict is null ? distinct : [verdict, .. distinct]);
        }
    }

    private sealed record VariantResult(TestResult Result, string Options);
}
