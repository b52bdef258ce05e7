namespace ModelHost.Fitters.Additive;

/// <summary>The nonlinear additive ARX model of Chen and Tsay (1993), equation (3), with every term kept.</summary>
[Fitter("backfitting", "Additive model: a smooth curve of each term.")]
public sealed class Backfitting : IRobustFitter, IFamilyFitter, ISmoothTermFitter, IIgnoresKeys
{
    public FittedModel Fit(Design design, FitContext context)
    {
        var model = new FullModel(design, context);
        return TargetFit.Model(model.Fits, context, model.Complete);
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<AdditivePredictor>();

    public DataNeeds Needs(Specification specification) => TermLimit.Needs(specification);

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => Regressors.IgnoredKeys(specification);
}
