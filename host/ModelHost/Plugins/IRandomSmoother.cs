namespace ModelHost.Plugins;

/// <summary>A smoother that may draw random numbers, for which its contract has no stream.</summary>
internal interface IRandomSmoother : ISmoother
{
    /// <summary>Gives any smoother the stream of a fit, if it wants one. Equal streams give equal smoothers.</summary>
    static ISmoother Seed(ISmoother smoother, RandomSource random) =>
        (smoother as IRandomSmoother)?.DrawingFrom(random.Derive("smoother")) ?? smoother;

    ISmoother DrawingFrom(RandomSource random);
}
