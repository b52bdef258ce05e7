using ModelHost.Tables;
using static System.FormattableString;

namespace ModelHost.Evaluation;

/// <summary>The one verdict on whether a variable's mean is nonlinear, from all its tests of linearity.</summary>
internal static class NonlinearityVerdict
{
    private const double Level = 0.05;

    /// <summary>The check, or null if no test was of linearity.</summary>
    /// <param name="results">The tests of the data.</param>
    /// <param name="lookalikes">What those tests saw that can pass for nonlinearity.</param>
    public static Finding? Of(IEnumerable<TestResult> results, IEnumerable<Finding> lookalikes)
    {
        TestResult[] tests = [.. results.Where(test => test.Hypothesis == TestResult.Linearity)];
        if (tests.Length == 0)
        {
            return null;
        }

        TestResult[] robust = Array.FindAll(tests, test => test.RobustPValue is not null);
        double[] others = [.. tests.Where(test => test.RobustPValue is null).Select(test => test.PValue)];
        double? value = robust.Length > 0 ? JointPValue.Of(robust) : null;
        (string verdict, string reason) =
            value < Level ? (DiagnosticRow.Found, "the mean is nonlinear")
            : robust.Any(test => test.RobustPValue < Level)
                ? (DiagnosticRow.Weak, "a robust test rejects, as one of many may by chance")
            : others.Any(p => p * others.Length < Level)
                ? (DiagnosticRow.Weak, "only a test with no robust form rejects")
            : robust.Length == 0 ? (DiagnosticRow.NotFound, "no more tests reject than may by chance")
            : tests.Any(test => test.PValue < Level) ? (DiagnosticRow.NotFound, "only forms that are not robust reject")
            : (DiagnosticRow.NotFound, "no test rejects");

        string figure = robust.Length switch
        {
            0 => "",
            1 => Invariant($" (robust p = {value:G2})"),
            _ => Invariant($" (robust p = {value:G2}, allowing for {robust.Length} tests)"),
        };
        string detail = string.Join("; ", lookalikes.Select(finding => finding.Detail).Prepend(reason + figure));
        return new Finding(DiagnosticRow.Nonlinearity, verdict, value, detail);
    }
}
