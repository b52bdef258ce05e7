using ModelHost.Numerics;

namespace ModelHost.Fitters.CurveAutoregression;

/// <summary>One target cut into curves that all begin in the same season, each with the curve that followed.</summary>
internal sealed class Season
{
    /// <summary>Enough pairs for one component, its intercept, one pair left out and one to spare.</summary>
    public const int LeastPairs = 4;

    // Each pair left out costs the local method a regression on all the others, so long records leave out a sample.
    private const int MostLeftOut = 200;

    private readonly double[][] curves;
    private readonly double[][] successors;
    private readonly PrincipalComponents components;

    /// <exception cref="ModelException">Too few pairs have no hole.</exception>
    public Season(Frame data, int target, int season, CurveAutoregressionOptions options)
    {
        int period = options.Period;
        ReadOnlyMemory<double> y = data[target];
        int[] starts =
        [
            .. Enumerable.Range(0, Math.Max(0, data.Length - 2 * period + 1))
                .Where(row => Of(data.Start + row, period) == season)
                .Where(row => !y.Span.Slice(row, 2 * period).Contains(double.NaN)),
        ];
        if (starts.Length < LeastPairs)
        {
            string found = FormattableString.Invariant($"{starts.Length} unbroken pairs of curves of {period} rows");
            throw new ModelException(FormattableString.Invariant(
                $"{data.Names[target]} has {found} and needs {LeastPairs}. Fill its holes, or shorten the `period`"));
        }

        curves = Array.ConvertAll(starts, row => y.Slice(row, period).ToArray());
        successors = Array.ConvertAll(starts, row => y.Slice(row + period, period).ToArray());
        components = PrincipalComponents.Of(curves, options.Components.To);
    }

    /// <summary>The most components that these pairs can estimate.</summary>
    public int Capacity => curves.Length - LeastPairs + 1;

    /// <summary>The season of a time, from 0.</summary>
    public static int Of(long time, int period) => (int)((time % period + period) % period);

    /// <summary>Fits the regression, and measures its errors by leaving out one pair at a time.</summary>
    /// <returns>The model, and the degrees of freedom that it spends on each step.</returns>
    public (SeasonModel Model, double DegreesOfFreedom) Fit(int componentCount, double? bandwidth)
    {
        PrincipalComponents leading = components.Leading(componentCount);
        var pairs = new CurvePairs(Array.ConvertAll(curves, curve => leading.Regressors(curve)), successors);
        CurveMap? smooth = bandwidth is null ? pairs.Regress() : null;

        double[][] errors = new double[Math.Min(curves.Length, MostLeftOut)][];
        double leverages = 0;
        for (int i = 0; i < errors.Length; i++)
        {
            int pair = (int)((long)i * curves.Length / errors.Length);
            double[] regressors = pairs.Regressors[pair];
            (double[] fitted, double leverage) =
                (smooth ?? pairs.RegressNear(regressors, bandwidth!.Value)).At(regressors);

            // A residual over 1 - leverage is the error of the same regression without that pair.
            errors[i] = [.. successors[pair]];
            Vectors.AddScaled(errors[i], -1, fitted);
            Vectors.Standardize(errors[i], 0, 1 / Math.Max(1 - leverage, 1e-9), errors[i]);
            leverages += leverage;
        }

        var model = new SeasonModel(leading, pairs, bandwidth, ErrorChain.Of(errors));
        return (model, leverages * curves.Length / errors.Length);
    }
}
