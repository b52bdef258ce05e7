using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

[Fitter("arima", "Seasonal ARIMA by exact likelihood; tests choose the differences and the selector the orders.")]
public sealed class ArimaFitter(ArimaOptions options) : IFitter, IIgnoresKeys
{
    // Enough rows to tell orders apart. The chosen orders are then fitted to the whole series.
    private const int SearchRows = 3000;

    private int Memory => options.Differences.From + (options.SeasonalDifference == true ? options.Period : 0);

    public DataNeeds Needs(Specification specification)
    {
        IReadOnlyList<Term> terms = specification.Terms;
        if (specification.Orders.To > 0)
        {
            throw new ModelException("arima takes no `order`. Set its options `ar` and `ma`");
        }

        if (terms.FirstOrDefault(term => term.Lags.Any(lag => lag.Column < specification.Targets.Count)) is { } own)
        {
            throw new ModelException(
                $"arima's `terms` may read only known inputs, and {own.Name} reads a target. "
                + "For a target's own lags, set the option `ar` or `ar-lags`");
        }

        return new DataNeeds(Memory + terms.Select(term => term.Memory).DefaultIfEmpty().Max(), Rows(terms.Count));
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        Frame data = design.Data;
        var inputs = InputColumns.Of(design);
        ArimaFit[] fits =
        [
            .. Enumerable.Range(0, data.TargetCount)
                .Select(target => FitTarget(data[target].ToArray(), inputs, design.Specification.Intercept, context)),
        ];
        int[] rows = [.. fits.Select(fit => fit.Likelihood.Rows.AsEnumerable()).Aggregate(Enumerable.Intersect)];
        RequireRows(rows.Length, inputs);
        var sample = new Sample(data, rows);
        ArimaFilter[] filters = [.. fits.Select(fit => fit.Filter)];
        IPredictor predictor = fits.Any(fit => fit.Inputs.Terms.Length > 0)
            ? new ArimaRegression([.. fits.Select(fit => fit.Effect)], filters)
            : ArimaFilter.Predictor(filters);
        ReadOnlyMemory<double>[] errors = [.. fits.Select((_, target) => Errors(predictor, sample, target))];
        return new FittedModel(
            predictor,
            new Residuals(sample, errors) { Shocks = [.. fits.Zip(errors, (fit, own) => fit.Shocks(own.Span, rows))] },
            () => [.. fits.Select(fit => fit.Describe(design.Specification.Terms))])
        {
            DegreesOfFreedomOf = target => fits[target].Estimate.Coefficients.Length,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<SavedInputs>().Effects is null
        ? saved.Read<LinearFilterPredictor<ArimaFilter>>()
        : saved.Read<ArimaRegression>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification)
    {
        // Once the series is differenced, the selector also says whether it drifts.
        bool mayDrift = specification.Intercept
            && (options.Differences.To > 0 || (options.Period > 1 && options.SeasonalDifference != false));
        return ModelKeys.Smoother | (options.HasFixedOrders && !mayDrift ? ModelKeys.Selector : 0);
    }

    private static double[] Errors(IPredictor predictor, Sample sample, int target)
    {
        double[] means = new double[sample.Count], errors = sample.Response(target).ToArray();
        predictor.Predict(sample, target, means);
        Vectors.AddScaled(errors, -1, means);
        return errors;
    }

    private ArimaFit FitTarget(double[] series, InputColumns candidates, bool intercept, FitContext context)
    {
        var differencing = Differencing.Choose(candidates.Unexplained(series), options);
        InputColumns inputs = candidates.Surviving(differencing);
        var likelihood = new ArmaLikelihood(series, inputs.Values, differencing);
        RequireRows(likelihood.Rows.Count, inputs);

        // A level is always fitted, so that the data's mean changes nothing. A drift has to earn its place.
        bool[] constants = !intercept || !differencing.AllowsConstant || inputs.HaveDrift(differencing) ? [false]
            : differencing.IsNone ? [true]
            : [true, false];
        Range latest = likelihood.Rows[^Math.Min(SearchRows, likelihood.Rows.Count)]..;
        ArmaLikelihood recent = likelihood.Rows.Count <= SearchRows
            ? likelihood
            : new ArmaLikelihood(series[latest], [.. inputs.Values.Select(column => column[latest])], differencing);
        ArmaEstimate estimate = new StepwiseSearch(recent, options, constants, context).Run();
        return new ArimaFit(
            differencing,
            inputs,
            likelihood,
            recent == likelihood ? estimate : likelihood.Maximize(estimate.Orders, context.Workers.Cancellation));
    }

    private int Rows(int terms) => (options.ArLags.Count > 0 ? options.ArLags.Max() : options.Ar.From)
        + (options.MaLags.Count > 0 ? options.MaLags.Max() : options.Ma.From)
        + options.SeasonalAr.From + options.SeasonalMa.From + terms + 4;

    private void RequireRows(int count, InputColumns inputs)
    {
        int needed = Rows(inputs.Terms.Length);
        if (count < needed)
        {
            throw new ModelException(FormattableString.Invariant(
                $"arima needs {needed} rows after differencing, and has {count}. Lower `differences`"));
        }
    }

    private sealed record SavedInputs(IReadOnlyList<LinearForm>? Effects = null);
}
