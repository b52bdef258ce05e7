namespace ModelHost.Plugins;

/// <summary>A predictor whose fit measured something at a cost, which fits to like rows need not pay again.</summary>
internal interface IRefittable
{
    /// <summary>The fitter, knowing what this fit measured. Null if the predictor was loaded.</summary>
    IFitter? Refitter { get; }
}
