namespace ModelHost.Conformance;

/// <summary>How a plugin fared in one check.</summary>
public enum Verdict
{
    /// <summary>It has the property.</summary>
    Passed,

    /// <summary>It lacks a property that most methods have, but that a sound one may lack by design.</summary>
    Noted,

    /// <summary>It breaks the contract.</summary>
    Failed,
}

/// <summary>The outcome of one conformance check.</summary>
/// <param name="Property">What was checked, such as <c>repeatable</c>.</param>
/// <param name="Verdict">How the plugin fared.</param>
/// <param name="Detail">What was seen and the likely cause; empty if it passed.</param>
public sealed record CheckResult(string Property, Verdict Verdict, string Detail);

/// <summary>The conformance checks that <c>modelhost plugins check</c> runs, for use in a plugin's own tests.</summary>
public static class PluginChecks
{
    /// <summary>Checks a smoother on its own. The command also tries it in each built-in fitter.</summary>
    public static IReadOnlyList<CheckResult> Run(ISmoother smoother) => new SmootherSuite(smoother, []).Run();

    /// <summary>Checks a selector.</summary>
    public static IReadOnlyList<CheckResult> Run(ISelector selector) => new SelectorSuite(selector).Run();

    /// <summary>
    /// Checks a fitter, on a series named <c>y</c> and with a smoother that has no optional interface.
    /// </summary>
    public static IReadOnlyList<CheckResult> Run(IFitter fitter) => new FitterSuite(fitter).Run();

    /// <summary>Checks a forecaster.</summary>
    public static IReadOnlyList<CheckResult> Run(IForecaster forecaster) => new ForecasterSuite(forecaster).Run();

    /// <summary>Checks a variance.</summary>
    public static IReadOnlyList<CheckResult> Run(IVariance variance) => new VarianceSuite(variance).Run();

    /// <summary>Checks a transform, on a monthly series whose values lie between 0 and 1.</summary>
    public static IReadOnlyList<CheckResult> Run(ITransform transform) => new TransformSuite(transform).Run();

    /// <summary>Checks a score.</summary>
    public static IReadOnlyList<CheckResult> Run(IScore score) => new ScoreSuite(score).Run();

    /// <summary>Checks a combiner.</summary>
    public static IReadOnlyList<CheckResult> Run(ICombiner combiner) => new CombinerSuite(combiner).Run();

    /// <summary>Checks a validation.</summary>
    public static IReadOnlyList<CheckResult> Run(IValidation validation) => new ValidationSuite(validation).Run();

    /// <summary>Checks a family.</summary>
    public static IReadOnlyList<CheckResult> Run(IFamily family) => new FamilySuite(family).Run();

    /// <summary>Checks a test.</summary>
    public static IReadOnlyList<CheckResult> Run(ITest test) => new TestSuite(test).Run();
}
