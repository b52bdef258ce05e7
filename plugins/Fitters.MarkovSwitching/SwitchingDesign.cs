using ModelHost.Numerics;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>One target's regression in standard units, so that the search is the same in any units.</summary>
internal sealed class SwitchingDesign
{
    private readonly (double Centre, double Spread) response;
    private readonly (double Centre, double Spread)[] units;

    public SwitchingDesign(Sample sample, IReadOnlyList<Term> terms, bool intercept, int target)
    {
        (Sample, Intercept, Target) = (sample, intercept, target);
        ReadOnlyMemory<double>[] all = [.. terms.Select(sample.Column)];
        var linear = new LeastSquares(sample.Count, all, intercept);
        Terms = [.. terms.Where((_, j) => !linear.IsDependent(j))];
        Messages = [.. linear.DescribeDependent([.. terms.Select(term => term.Name)])];

        ReadOnlyMemory<double>[] columns = [.. all.Where((_, j) => !linear.IsDependent(j))];
        ReadOnlySpan<double> y = sample.Response(target).Span;
        double[] residuals = linear.Fit(y).Residuals;
        response = UnitsOf(y);
        units = [.. columns.Select(column => UnitsOf(column.Span))];
        LinearVariance = Vectors.SumOfSquares(residuals) / sample.Count;
        if (!(LinearVariance > 1e-20 * response.Spread * response.Spread))
        {
            throw new ModelException(
                $"one regression fits {sample.Data.Names[target]} exactly, which leaves no noise to tell regimes by");
        }

        double[] observed = OnChain(Enumerable.Repeat(1.0, sample.Count).ToArray(), (0, 1));
        double[][] standard = [.. columns.Select((column, j) => OnChain(column.Span, units[j]))];
        Regression = new SwitchingRegression(
            OnChain(y, response),
            intercept ? [observed, .. standard] : standard,
            observed,
            OnChain(residuals, (0, response.Spread)));
    }

    public Sample Sample { get; }

    public int Target { get; }

    public bool Intercept { get; }

    /// <summary>The terms that can be estimated.</summary>
    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Why any others were dropped.</summary>
    public IReadOnlyList<string> Messages { get; }

    /// <summary>The residual variance with one regime, in the data's units.</summary>
    public double LinearVariance { get; }

    /// <summary>The size in the data of one standard unit of the response.</summary>
    public double Unit => response.Spread;

    public SwitchingRegression Regression { get; }

    /// <summary>A regime's mean in the data's units.</summary>
    public LinearForm Mean(double[] coefficients)
    {
        double[] slopes = [.. units.Select((unit, j) => coefficients[Intercept ? j + 1 : j] * Unit / unit.Spread)];
        double constant = Intercept
            ? response.Centre + Unit * coefficients[0] - units.Select((unit, j) => slopes[j] * unit.Centre).Sum()
            : 0;
        return new LinearForm(constant, Terms, slopes);
    }

    private (double Centre, double Spread) UnitsOf(ReadOnlySpan<double> values) => Intercept
        ? (Vectors.Centre(values), Math.Sqrt(Vectors.CentredSumOfSquares(values) / values.Length))
        : (0, Math.Sqrt(Vectors.SumOfSquares(values) / values.Length));

    // The chain moves on through a hole in the data, so the hole keeps its place.
    private double[] OnChain(ReadOnlySpan<double> values, (double Centre, double Spread) unit)
    {
        ReadOnlySpan<int> rows = Sample.Rows;
        double[] column = new double[rows[^1] - rows[0] + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            column[rows[i] - rows[0]] = (values[i] - unit.Centre) / unit.Spread;
        }

        return column;
    }
}
