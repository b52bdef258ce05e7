using System.ComponentModel;
using ModelHost.Numerics;

namespace ModelHost.Fitters.FunctionalCoefficient;

public sealed record FunctionalCoefficientOptions : PluginOptions
{
    [Description("The threshold variable, or a list for the selector to choose from. Default: the target's first lag.")]
    public IReadOnlyList<Term> By { get; init; } = [];

    internal IReadOnlyList<Term> Candidates(Specification specification, int target) =>
        By.Count > 0 ? By : [specification.Lag(target, 1)];
}

/// <summary>
/// Chen and Tsay's (1993) model y = f1(z) x1 + ... + fp(z) xp, with smooth coefficients. Each target has a threshold
/// variable z and an order of its own.
/// </summary>
[Fitter("functional-coefficient", "A regression whose coefficients are smooth curves of one threshold variable.")]
public sealed class FunctionalCoefficientFitter(FunctionalCoefficientOptions options) : IRobustFitter
{
    public DataNeeds Needs(Specification specification)
    {
        TermLimit.Needs(specification);
        return ThresholdVariables.Needs(specification, AllCandidates(specification), fitsEachOrder: true);
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        Sample sample = ThresholdVariables.CommonRows(design, AllCandidates(specification), Needs(specification).Rows);
        var regressors = new CentredTerms(specification, sample);
        VaryingFit[] fits = [.. specification.Targets.Select((_, target) => Select(regressors, target, context))];

        var predictor = new VaryingPredictor([.. fits.Select(fit => fit.ToEquation())]);
        var residuals = new Residuals(sample, [.. predictor.Equations.Select(ResidualsOf)]);
        return new FittedModel(predictor, residuals, () => [.. fits.Select(Describe)])
        {
            DegreesOfFreedomOf = target => fits[target].Fit.DegreesOfFreedom,
        };

        ReadOnlyMemory<double> ResidualsOf(VaryingEquation equation, int target)
        {
            double[] fitted = new double[sample.Count], left = sample.Response(target).ToArray();
            equation.Evaluate(sample, fitted);
            Vectors.AddScaled(left, -1, fitted);
            return left;
        }

        Equation Describe(VaryingFit fit, int target)
        {
            Equation equation = new VaryingSummary(fit, context).Describe();
            return equation with
            {
                Findings =
                [
                    ThresholdVariables.Describe(fit.Design.By, options.Candidates(specification, target)),
                    predictor.Ergodicity().UnlessUnitRoot(sample, specification.AllTerms),
                    .. equation.Findings,
                ],
            };
        }
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<VaryingPredictor>();

    // Fits every threshold variable at every order, on the same rows.
    private VaryingFit Select(CentredTerms regressors, int target, FitContext context)
    {
        (Specification specification, Sample sample) = (regressors.Specification, regressors.Sample);
        VaryingDesign[] designs =
        [
            .. ThresholdVariables.Varying(sample, options.Candidates(specification, target))
                .Select(by => new VaryingDesign(regressors, by)),
        ];
        (VaryingDesign chosen, int order) = designs.Length == 1 && specification.Orders.From == specification.Orders.To
            ? (designs[0], specification.Orders.To)
            : Search(designs, sample.Response(target), context);
        AdditiveFit empty = AdditiveFit.Empty(chosen.Blocks, [sample.Response(target)], chosen.Intercept, context)[0];
        return new VaryingFit(chosen, order, empty.Complete(chosen.BlocksAt(order)));
    }

    private static (VaryingDesign Design, int Order) Search(
        VaryingDesign[] designs, ReadOnlyMemory<double> response, FitContext context)
    {
        // Under a robust loss all candidates are fitted to the same pseudo-data, so that their sums compare.
        CentredTerms regressors = designs[0].Regressors;
        Block[] all = [.. designs.SelectMany(design => design.Blocks)];
        ReadOnlyMemory<double> working = MEstimation.Start(all, response, designs[0].Intercept, context);
        FitContext squares = context.WithSquares();
        return designs
            .Select(design =>
            {
                AdditiveFit empty = AdditiveFit.Empty(design.Blocks, [working], design.Intercept, squares)[0]
                    .ReadyForSearch();
                (int order, _, double score) = new OrderSearch<AdditiveFit>(
                    regressors.Specification.Orders.Values,
                    regressors.Sample,
                    context,
                    order => empty.Tune(design.BlocksAt(order)),
                    fit => [(fit.ResidualSumOfSquares, fit.DegreesOfFreedom)]).Best();
                return (Choice: (design, order), Score: score);
            })
            .MinBy(candidate => candidate.Score)
            .Choice;
    }

    private Term[] AllCandidates(Specification specification) =>
        [.. specification.Targets.SelectMany((_, target) => options.Candidates(specification, target))];
}
