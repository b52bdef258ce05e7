namespace ModelHost.Studies;

/// <summary>The plugins that a model gets when it names none. They are looked up like any others.</summary>
internal static class StudyDefaults
{
    public const string Smoother = "pspline";
    public const string Selector = "bic";
    public const string Forecaster = "bootstrap";
    public const string Validation = "rolling";
    public const string TuningScore = "mse";

    /// <summary>The combiner that a pool's key <c>rehearse</c> stands for.</summary>
    public const string Rehearsal = "rehearsal";

    /// <summary>Loads a saved transform that names no plugin.</summary>
    public const string SavedTransform = "standardize";
}
