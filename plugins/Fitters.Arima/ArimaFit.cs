using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.Arima;

/// <summary>The chosen model of one target.</summary>
internal sealed record ArimaFit(
    Differencing Differencing, InputColumns Inputs, ArmaLikelihood Likelihood, ArmaEstimate Estimate)
{
    public ArimaFilter Filter => Likelihood.Filter(Estimate.Orders, Estimate.Coefficients);

    public LinearForm Effect => new(0, Inputs.Terms, Likelihood.Slopes(Estimate.Orders, Estimate.Coefficients));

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
