using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

[Fitter("arima", "Seasonal ARIMA by exact likelihood; tests choose the differences and the selector the orders.")]
public sealed class ArimaFitter(ArimaOptions options) : IFitter
{
    // Enough rows to tell orders apart. The chosen orders are then fitted to the whole series.
    private const int SearchRows = 3000;

    private int Memory => options.Differences.From + (options.SeasonalDifference == true ? options.Period : 0);

    private int RowsNeeded => options.Ar.From + options.Ma.From + options.SeasonalAr.From + options.SeasonalMa.From + 4;

    public DataNeeds Needs(Specification specification) => specification.AllTerms.Count == 0
        ? new DataNeeds(Memory, RowsNeeded)
        : throw new ModelException("arima takes no `order` or `terms`. Set its options `ar` and `ma`");

    public FittedModel Fit(Design design, FitContext context)
    {
        Frame data = design.Data;
        ArimaFit[] fits =
        [
            .. Enumerable.Range(0, data.TargetCount)
                .Select(target => FitTarget(data[target].ToArray(), design.Specification.Intercept, context)),
        ];
        int[] rows = [.. fits.Select(fit => fit.Likelihood.Rows.AsEnumerable()).Aggregate(Enumerable.Intersect)];
        RequireRows(rows.Length);
        var sample = new Sample(data, rows);
        ArimaFilter[] filters = [.. fits.Select(fit => fit.Filter)];
        return new FittedModel(
            ArimaFilter.Predictor(filters),
            new Residuals(sample, [.. filters.Select((filter, target) => filter.Residuals(sample, target))]),
            () => [.. fits.Select(fit => fit.Describe())])
        {
            DegreesOfFreedomOf = target => fits[target].Estimate.Orders.Count,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<LinearFilterPredictor<ArimaFilter>>();

    private ArimaFit FitTarget(double[] series, bool intercept, FitContext context)
    {
        var differencing = Differencing.Choose(series, options);
        var likelihood = new ArmaLikelihood(series, differencing);
        RequireRows(likelihood.Rows.Count);

        // A level is always fitted, so that the data's mean changes nothing. A drift has to earn its place.
        bool[] constants = !intercept || !differencing.AllowsConstant ? [false]
            : differencing.IsNone ? [true]
            : [true, false];
        ArmaLikelihood recent = likelihood.Rows.Count <= SearchRows
            ? likelihood
            : new ArmaLikelihood(series[likelihood.Rows[^SearchRows]..], differencing);
        ArmaEstimate estimate = new StepwiseSearch(recent, options, constants, context).Run();
        return new ArimaFit(
            differencing,
            likelihood,
            recent == likelihood ? estimate : likelihood.Maximize(estimate.Orders, context.Workers.Cancellation));
    }

    private void RequireRows(int count)
    {
        if (count < RowsNeeded)
        {
            throw new ModelException(FormattableString.Invariant(
                $"arima needs {RowsNeeded} rows after differencing, and has {count}. Lower `differences`"));
        }
    }

    private sealed record ArimaFit(Differencing Differencing, ArmaLikelihood Likelihood, ArmaEstimate Estimate)
    {
        public ArimaFilter Filter => Likelihood.Filter(Estimate.Orders, Estimate.Coefficients);

        public Equation Describe()
        {
            (int p, int q, int seasonalP, int seasonalQ, _) = Estimate.Orders;
            (int d, bool seasonal, int period) = Differencing;
            string form = FormattableString.Invariant($"ARIMA({p},{d},{q})") + (period == 1
                ? ""
                : FormattableString.Invariant($"({seasonalP},{(seasonal ? 1 : 0)},{seasonalQ})[{period}]"));
            return new Equation
            {
                DegreesOfFreedom = Estimate.Orders.Count,
                LikelihoodVariance = Estimate.SumOfSquares / Likelihood.Rows.Count,
                Converged = Estimate.Converged,
                Coefficients = [.. Likelihood.Describe(Estimate, Differencing.IsNone ? "mean" : "drift")],
                Findings = [new Finding("form", form, null, $"The model is {form}.")],
            };
        }
    }
}
