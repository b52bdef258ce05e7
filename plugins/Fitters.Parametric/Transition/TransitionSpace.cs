namespace ModelHost.Fitters.Parametric;

/// <summary>
/// The transitions open to one threshold variable, as points (log speed, location) in its standard deviations.
/// </summary>
internal sealed class TransitionSpace
{
    // The grid only has to find the right valley, since a local search follows.
    private const int GridSpeeds = 10;
    private const int GridLocations = 21;

    // Slower than this, a transition cannot be told from a polynomial; faster, from a step or a spike.
    private static readonly Interval LogisticSpeeds = new(0.5, 100);
    private static readonly Interval ExponentialSpeeds = new(0.05, 50);

    private readonly TransitionShape shape;
    private readonly ScaledColumn variable;
    private readonly Interval gammas;
    private readonly Interval locations;
    private readonly double gammaUnit;
    private readonly double[] gridLocations;

    public TransitionSpace(TransitionFitter fitter, Term by, ReadOnlyMemory<double> values, bool intercept)
    {
        By = by;
        shape = fitter.Shape;
        variable = ScaledColumn.Of(values, centred: true);
        double[] sorted = Array.ConvertAll(SortOrder.Of(values.Span), row => values.Span[row]);
        (Interval speeds, int power) = shape == TransitionShape.Logistic ? (LogisticSpeeds, 1) : (ExponentialSpeeds, 2);
        gammaUnit = Math.Pow(variable.Scale, -power);
        gammas = fitter.Options.Gamma ?? new Interval(gammaUnit * speeds.From, gammaUnit * speeds.To);
        locations = fitter.Locations(sorted, intercept);
        Bounds =
        [
            new(Math.Log(gammas.From / gammaUnit), Math.Log(gammas.To / gammaUnit)),
            new(Standardize(locations.From), Standardize(locations.To)),
        ];

        double[] open = Array.FindAll(sorted, value => value >= locations.From && value <= locations.To);
        open = open.Length > 0 ? open : [double.Lerp(locations.From, locations.To, 0.5)];
        gridLocations =
        [
            .. Enumerable.Range(0, GridLocations)
                .Select(i => Standardize(open[(long)i * (open.Length - 1) / (GridLocations - 1)]))
                .Distinct(),
        ];
    }

    public Term By { get; }

    public Interval[] Bounds { get; }

    /// <summary>How many of the two parameters are estimated.</summary>
    public int FreeParameters => Bounds.Count(limits => !limits.IsFixed);

    /// <summary>Starting points: even in log speed, and at quantiles of the variable.</summary>
    public IEnumerable<double[]> Grid =>
        from i in Enumerable.Range(0, Bounds[0].IsFixed ? 1 : GridSpeeds)
        from location in gridLocations
        select new[] { double.Lerp(Bounds[0].From, Bounds[0].To, (i + 0.5) / GridSpeeds), location };

    public Transition At(double[] point) => new(
        shape,
        gammas.IsFixed ? gammas.From : gammaUnit * Math.Exp(point[0]),
        locations.IsFixed ? locations.From : variable.Centre + variable.Scale * point[1]);

    private double Standardize(double location) => (location - variable.Centre) / variable.Scale;
}
