namespace ModelHost.Fitters.Arima;

/// <summary>The orders of a seasonal ARMA model. Its coefficients come in this order, the constant last.</summary>
internal sealed record ArmaOrders(int Ar, int Ma, int SeasonalAr, int SeasonalMa, bool Constant)
{
    /// <summary>The lag of each autoregressive coefficient; empty if they are 1 to <see cref="Ar"/>.</summary>
    public IReadOnlyList<int> ArLags { get; init; } = [];

    /// <summary>The lag of each moving-average coefficient; empty if they are 1 to <see cref="Ma"/>.</summary>
    public IReadOnlyList<int> MaLags { get; init; } = [];

    public int Count => Ar + Ma + SeasonalAr + SeasonalMa + (Constant ? 1 : 0);

    /// <summary>The coefficients' names, without the constant.</summary>
    public IEnumerable<string> Names =>
    [
        .. Named("ar", Ar, ArLags),
        .. Named("ma", Ma, MaLags),
        .. Named("seasonal-ar", SeasonalAr, []),
        .. Named("seasonal-ma", SeasonalMa, []),
    ];

    /// <summary>Whether the search's argument for a coefficient is a partial autocorrelation.</summary>
    public bool IsPartial(int position) => position < Ar ? ArLags.Count == 0
        : position < Ar + Ma ? MaLags.Count == 0
        : position < Ar + Ma + SeasonalAr + SeasonalMa;

    /// <summary>The models one step away: in the plain orders, in the seasonal ones, or in the constant.</summary>
    public IEnumerable<ArmaOrders> Neighbours =>
    [
        .. Steps().Select(step => this with { Ar = Ar + step.Ar, Ma = Ma + step.Ma }),
        .. Steps().Select(step => this with { SeasonalAr = SeasonalAr + step.Ar, SeasonalMa = SeasonalMa + step.Ma }),
        this with { Constant = !Constant },
    ];

    /// <summary>
    /// The coefficients for each factor's partial autocorrelations, and whatever follows them. Partials between -1 and
    /// 1 give exactly the stationary and invertible models, so the search has only a box to keep to. A factor with
    /// chosen lags has no such box, and its coefficients are searched as they are.
    /// </summary>
    public double[] Coefficients(double[] partials) =>
    [
        .. ArLags.Count > 0 ? partials[..Ar] : LagPolynomial.FromPartials(partials.AsSpan(0, Ar)),
        .. (MaLags.Count > 0 ? partials[Ar..(Ar + Ma)] : LagPolynomial.FromPartials(partials.AsSpan(Ar, Ma)))
            .Select(value => -value),
        .. LagPolynomial.FromPartials(partials.AsSpan(Ar + Ma, SeasonalAr)),
        .. LagPolynomial.FromPartials(partials.AsSpan(Ar + Ma + SeasonalAr, SeasonalMa)).Select(value => -value),
        .. partials.AsSpan(Ar + Ma + SeasonalAr + SeasonalMa),
    ];

    public bool HasRootsBeyond(double[] coefficients, double radius, int period) =>
        Factors(coefficients, period).All(factor => factor.HasRootsBeyond(radius));

    /// <summary>The autoregressive and moving-average polynomials, multiplied out.</summary>
    public (double[] Ar, double[] Ma) Polynomials(double[] coefficients, int period)
    {
        double[][] factors = Factors(coefficients, period);
        return (factors[0].Times(factors[2]), factors[1].Times(factors[3]));
    }

    private static IEnumerable<(int Ar, int Ma)> Steps() =>
        [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (1, 1), (-1, 1), (1, -1)];

    private static IEnumerable<string> Named(string factor, int order, IReadOnlyList<int> lags) =>
        (lags.Count > 0 ? lags : Enumerable.Range(1, order))
            .Select(lag => FormattableString.Invariant($"{factor}{lag}"));

    // The coefficients of all lags up to the longest, with zeros at those that were not chosen.
    private static ReadOnlySpan<double> AtLags(ReadOnlySpan<double> coefficients, IReadOnlyList<int> lags)
    {
        if (lags.Count == 0)
        {
            return coefficients;
        }

        double[] all = new double[lags[^1]];
        for (int i = 0; i < lags.Count; i++)
        {
            all[lags[i] - 1] = coefficients[i];
        }

        return all;
    }

    private double[][] Factors(double[] coefficients, int period) =>
    [
        LagPolynomial.Of(AtLags(coefficients.AsSpan(0, Ar), ArLags), -1, 1),
        LagPolynomial.Of(AtLags(coefficients.AsSpan(Ar, Ma), MaLags), 1, 1),
        LagPolynomial.Of(coefficients.AsSpan(Ar + Ma, SeasonalAr), -1, period),
        LagPolynomial.Of(coefficients.AsSpan(Ar + Ma + SeasonalAr, SeasonalMa), 1, period),
    ];
}
