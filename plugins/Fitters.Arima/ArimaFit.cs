using System.Runtime.Intrinsics;
using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.Arima;

/// <summary>The chosen model of one target.</summary>
internal sealed record ArimaFit(
    Differencing Differencing, InputColumns Inputs, ArmaLikelihood Likelihood, ArmaEstimate Estimate)
{
    public ArimaFilter Filter => Likelihood.Filter(Estimate.Orders, Estimate.Coefficients);

    public LinearForm Effect => new(0, Inputs.Terms, Likelihood.Slopes(Estimate.Orders, Estimate.Coefficients));

    /// <summary>
    /// Brings the one-step errors at some rows to the variance of the noise. The first few are larger, since little is
    /// known before them: an AR(1) starts from its mean, which may be far away.
    /// </summary>
    public double[] Shocks(ReadOnlySpan<double> errors, int[] rows)
    {
        var recursion = new ArmaRecursion(Filter);
        double[] shocks = new double[rows.Length];
        for (int t = Likelihood.Rows[0], i = 0; i < rows.Length; t++)
        {
            if (t == rows[i])
            {
                shocks[i] = errors[i] / Math.Sqrt(recursion.Variance[0]);
                i++;
            }

            recursion.Absorb(Vector256<double>.Zero);
        }

        return shocks;
    }

    public Equation Describe(IReadOnlyList<Term> candidates)
    {
        ArmaOrders orders = Estimate.Orders;
        (int d, bool seasonal, int period) = Differencing;
        string season = Invariant($"({orders.SeasonalAr},{(seasonal ? 1 : 0)},{orders.SeasonalMa})[{period}]");
        string form = Invariant($"ARIMA({Order(orders.Ar, orders.ArLags)},{d},{Order(orders.Ma, orders.MaLags)})")
            + (period == 1 ? "" : season);
        string sentence = Inputs.Terms.Length == 0
            ? $"The model is {form}."
            : $"The model is a regression with {form} errors.";
        return new Equation
        {
            DegreesOfFreedom = Estimate.Coefficients.Length,
            LikelihoodVariance = Estimate.SumOfSquares / Likelihood.Rows.Count,
            Converged = Estimate.Converged,
            Messages = Inputs.Messages,
            Terms =
            [
                .. candidates.Select(term => Inputs.Terms.Contains(term)
                    ? new TermSummary(term.Name, TermForm.Linear, 1)
                    : new TermSummary(term.Name, TermForm.Dropped, 0)),
            ],
            Coefficients = [.. Likelihood.Describe(Estimate, Differencing.IsNone ? "mean" : "drift", Inputs.Terms)],
            Findings = [new Finding("form", form, null, sentence)],
        };
    }

    private static string Order(int order, IReadOnlyList<int> lags) =>
        lags.Count == 0 ? Invariant($"{order}") : $"[{string.Join(' ', lags)}]";
}
