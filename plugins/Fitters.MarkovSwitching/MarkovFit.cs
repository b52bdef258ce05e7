using ModelHost.Numerics;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>The fit of one target, with the number of regimes that the selector prefers.</summary>
internal sealed class MarkovFit
{
    private readonly ISelector selector;

    public MarkovFit(SwitchingDesign design, MarkovSwitchingOptions options, FitContext context)
    {
        (Design, Options, selector) = (design, options, context.Selector);
        var search = new LikelihoodSearch(options, context);
        LocalMaximum? best = options.Regimes.Values
            .Select(regimes => search.Run(design.Regression, regimes))
            .OfType<LocalMaximum>()
            .MinBy(Score);
        Best = best is null ? null : best with { Parameters = ByRisingMean(best.Parameters) };
    }

    public SwitchingDesign Design { get; }

    public MarkovSwitchingOptions Options { get; }

    /// <summary>The estimates in standard units; null if a regime emptied from every start.</summary>
    public LocalMaximum? Best { get; }

    public string Failure =>
        $"from each of {Options.Starts} starts, one of the {Options.Regimes.From} regimes of "
        + $"{Design.Sample.Data.Names[Design.Target]} emptied: it was left with under "
        + $"{SwitchingRegression.LeastRows(Size)} of the {Count} rows, or with rows that it fits exactly. "
        + $"Lower `regimes`, or let the selector choose with `regimes: 1 to {Options.Regimes.To}`";

    public int DegreesOfFreedom => Degrees(Best!);

    /// <summary>The residual variance of a regression with the same likelihood.</summary>
    public double LikelihoodVariance => Variance(Best!);

    public bool BeatsOneRegime => Score(Best!) < selector.Score(Count, Count * Design.LinearVariance, Size);

    public MarkovEquation Equation => new(
        Array.ConvertAll(Best!.Parameters.Coefficients, Design.Mean),
        Array.ConvertAll(Best.Parameters.Scales, scale => scale * Design.Unit),
        Best.Parameters.Chain);

    private int Count => Design.Sample.Count;

    private int Size => Design.Regression.Columns.Length;

    // As in other models, one variance is free.
    private int Degrees(LocalMaximum maximum)
    {
        int regimes = maximum.Parameters.Regimes;
        return regimes * Size + regimes * (regimes - 1) + (Options.SwitchingVariance ? regimes - 1 : 0);
    }

    private double Variance(LocalMaximum maximum) =>
        Design.Unit * Design.Unit * Math.Exp(-2 * maximum.LogLikelihood / Count) / (2 * Math.PI * Math.E);

    private double Score(LocalMaximum maximum) => selector.Score(Count, Count * Variance(maximum), Degrees(maximum));

    // A regime's mean is that of the rows which it holds. It exists even where the regime has a unit root.
    private SwitchingParameters ByRisingMean(SwitchingParameters parameters)
    {
        double[] means = Array.ConvertAll(
            Design.Regression.Expect(parameters).Weights,
            weights => Vectors.Dot(weights, Design.Regression.Response) / Vectors.Sum(weights));
        return parameters.Reordered(SortOrder.Of(means));
    }
}
