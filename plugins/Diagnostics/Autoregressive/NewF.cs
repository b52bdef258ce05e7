namespace ModelHost.Diagnostics;

/// <summary>The test of Tsay (1991, section 2.1), which joins added variables to an arranged autoregression.</summary>
[Test("new-f", "Tsay's general F test, for threshold, bilinear, exponential and smooth-transition terms.")]
public sealed class NewF(ArrangedOptions options) : FilteredTest(options)
{
    private protected override TestOutcome Examine(TestInput input)
    {
        var arranged = ArrangedAutoregression.Of(input, options, "new-f", order => 3 * order + 6);
        FTest.RequireRoom(arranged.Model.Count, 3 * arranged.Model.Order + 3);
        return arranged.Regress("new-f", Regressors, new RobustForm(input, options));
    }

    private static IEnumerable<ReadOnlyMemory<double>> Regressors(ArrangedAutoregression arranged) =>
    [
        .. arranged.Model.Lags,
        .. Bilinear(arranged.Model, arranged.ResidualsByRow()),
        Exponential(arranged.Model),
        .. NonlinearTerms.Transition(arranged.Model, 1, arranged.Delay),
    ];

    // y(-i) e(-i) and e(-i) e(-i-1), where e is the error in time order, and 0 where there is none.
    private static IEnumerable<ReadOnlyMemory<double>> Bilinear(Autoregression model, double[] errors)
    {
        int[] times = model.Sample.Rows.ToArray();
        double[] y = model.Sample.Data[0].ToArray(), e = model.InTime(errors, 0);
        foreach (int lag in Enumerable.Range(1, model.Order))
        {
            yield return Array.ConvertAll(times, t => y[t - lag] * e[t - lag]);
            yield return Array.ConvertAll(times, t => t > lag ? e[t - lag] * e[t - lag - 1] : 0);
        }
    }

    // y(-1) exp(-y(-1)^2). The paper divides the exponent by max |y|, which depends on the units; standardising y
    // divides it by the variance.
    private static double[] Exponential(Autoregression model) =>
        Array.ConvertAll(model.Lags[0].ToArray(), y => y * Math.Exp(-y * y));
}
