using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>A combination of the two regimes' coefficients that a model reports.</summary>
/// <param name="First">The multiple of the first regime's.</param>
/// <param name="Second">The multiple of the second regime's.</param>
internal readonly record struct Mixture(double First, double Second);

/// <summary>Fits any model whose two regimes blend. A subclass says how they blend and how they are reported.</summary>
public abstract class TransitionFitter(TransitionOptions options) : IFitter, IIgnoresKeys
{
    internal TransitionOptions Options => options;

    internal abstract TransitionShape Shape { get; }

    /// <summary>Whether the intercept differs between the regimes, as the slopes do.</summary>
    internal abstract bool InterceptMoves { get; }

    /// <summary>Whether a model with an intercept measures its terms from their means.</summary>
    internal virtual bool Centred => true;

    /// <summary>The limits of the location, given the threshold variable in ascending order.</summary>
    internal abstract Interval Locations(double[] sorted, bool intercept);

    /// <summary>The rows of coefficients.csv, given a way to estimate any mixture of the regimes.</summary>
    internal abstract IEnumerable<Coefficient> Report(Func<Mixture, IEnumerable<Coefficient>> estimate);

    public DataNeeds Needs(Specification specification)
    {
        DataNeeds needs =
            ThresholdVariables.Needs(specification, options.Candidates(specification), fitsEachOrder: true);
        return needs with { Rows = 2 * needs.Rows };
    }

    /// <summary>Fits each target with a threshold variable, order and transition of its own.</summary>
    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        IReadOnlyList<Term> candidates = options.Candidates(specification);
        Sample sample = ThresholdVariables.CommonRows(design, candidates, Needs(specification).Rows);
        TransitionFit[] fits =
        [
            .. specification.Targets.Select(
                (_, target) => new TransitionSearch(this, specification, sample, target, context).Run()),
        ];

        var predictor = new TransitionPredictor([.. fits.Select(fit => fit.Equation)]);
        return new FittedModel(predictor, new Residuals(sample, [.. fits.Select(fit => fit.Residuals)]), () =>
        {
            Finding ergodicity = Ergodicity(predictor).UnlessUnitRoot(sample, specification.AllTerms);
            return [.. fits.Select(fit => new TransitionSummary(this, specification, fit).Describe(ergodicity))];
        })
        {
            DegreesOfFreedomOf = target => fits[target].DegreesOfFreedom,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<TransitionPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        specification.Orders.From == specification.Orders.To && options.Candidates(specification).Count == 1
            ? ModelKeys.Smoother | ModelKeys.Selector
            : ModelKeys.Smoother;

    // Each coefficient lies between its values in the two regimes. The inner regime of an exponential transition
    // fades faster than the threshold variable grows, which is the case of Theorem 1.2.
    private Finding Ergodicity(TransitionPredictor predictor)
    {
        var bounds = new CoefficientBounds(predictor.Equations.Count);
        foreach ((int target, TransitionEquation equation) in predictor.Equations.Index())
        {
            bounds.Include(target, equation.First, Shape == TransitionShape.Exponential ? equation.By.AsLag : null);
            bounds.Include(target, equation.Second);
        }

        return bounds.Ergodicity();
    }
}
