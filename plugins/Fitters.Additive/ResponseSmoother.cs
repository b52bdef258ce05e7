namespace ModelHost.Fitters.Additive;

/// <summary>A strictly rising transform of the response, with mean 0 and variance 1.</summary>
/// <param name="Curve">The transform: a broken line.</param>
/// <param name="Values">Its value at each row.</param>
/// <param name="DegreesOfFreedom">What it costs beyond a straight line.</param>
internal sealed record ResponseTransform(Curve Curve, double[] Values, double DegreesOfFreedom);

/// <summary>The other half of ACE: the mean of the fitted values given the response, made to rise.</summary>
internal sealed class ResponseSmoother
{
    // A knot at every half percent of the rows follows any smooth that the rows can support.
    private const int MaxKnots = 200;

    // The least slope, with both axes standardised. The inverse of a flatter stretch would magnify noise unduly.
    private const double LeastSlope = 0.05;

    // The fitted values of a standardised response say nothing of its transform if they spread less than this.
    private const double LeastSpread = 1e-6;

    // Knots are at least this share of the range apart.
    private const double Resolution = 1e-10;

    private readonly ReadOnlyMemory<double> response;
    private readonly AdditiveFit againstResponse;
    private readonly FitContext context;
    private readonly double[] knots;

    public ResponseSmoother(string name, ReadOnlyMemory<double> response, FitContext context)
    {
        if (!Block.Smooth(response).AllowsCurve)
        {
            throw new ModelException(
                $"{name} has fewer than three distinct values, too few to transform. Remove `transform-response`");
        }

        this.response = response;
        this.context = context;
        againstResponse = Against(response);
        knots = Quantiles(response.Span);
    }

    public ResponseTransform Identity() => Standardized([.. knots], 0);

    public ResponseTransform Smooth(double[] fitted)
    {
        (Curve smooth, double degreesOfFreedom) = Smooth(againstResponse, fitted);
        double[] heights = Array.ConvertAll(knots, smooth.Evaluate);
        double spread = Vectors.StandardDeviation(heights);
        if (spread < LeastSpread)
        {
            return Identity();
        }

        // Rising by at least the least slope is not falling once that slope is taken off.
        double slope = LeastSlope * spread / Vectors.StandardDeviation(knots);
        double[] rise = Array.ConvertAll(knots, knot => slope * (knot - knots[0]));
        Vectors.AddScaled(heights, -1, rise);
        PoolAdjacentViolators(heights);
        Vectors.AddScaled(heights, 1, rise);
        return Standardized(heights, degreesOfFreedom);
    }

    /// <summary>
    /// The way back. The mean is a smooth of the response on the fitted values: averaging the inverse over the
    /// residuals is biased, since they are narrower where the transform flattens.
    /// </summary>
    public ResponseScale Invert(ResponseTransform transform, double[] fitted)
    {
        Curve inverse = Curve.Through(Array.ConvertAll(knots, transform.Curve.Evaluate), knots);
        return new ResponseScale(inverse, Smooth(Against(fitted), response).Curve);
    }

    // The curve, and what it costs beyond a straight line.
    private static (Curve Curve, double DegreesOfFreedom) Smooth(AdditiveFit against, ReadOnlyMemory<double> y)
    {
        AdditiveFit fit = against.For(y).Complete([0]);
        return (fit.Curve(0).Affine(1, fit.Intercept, 0), Math.Max(0, fit.DegreesOfFreedomOf(0) - 1));
    }

    private AdditiveFit Against(ReadOnlyMemory<double> x) =>
        AdditiveFit.Empty([Block.Smooth(x)], [response], intercept: true, context)[0];

    private ResponseTransform Standardized(double[] heights, double degreesOfFreedom)
    {
        double[] values = new double[response.Length];
        Curve.Through(knots, heights).Evaluate(response.Span, values);
        double mean = Vectors.Mean(values), scale = 1 / Vectors.StandardDeviation(values);
        Vectors.Standardize(values, mean, scale, values);
        Vectors.Standardize(heights, mean, scale, heights);
        return new ResponseTransform(Curve.Through(knots, heights), values, degreesOfFreedom);
    }

    // The nearest sequence that never falls: each run that does is replaced by its mean.
    private static void PoolAdjacentViolators(Span<double> values)
    {
        for (int end = 1; end < values.Length; end++)
        {
            int start = end;
            double sum = values[end];
            while (start > 0 && values[start - 1] > sum / (end - start + 1))
            {
                sum += values[--start];
            }

            values[start..(end + 1)].Fill(sum / (end - start + 1));
        }
    }

    private static double[] Quantiles(ReadOnlySpan<double> values)
    {
        int[] order = SortOrder.Of(values);
        double high = values[order[^1]], gap = Resolution * (high - values[order[0]]);
        List<double> quantiles = [values[order[0]]];
        for (int k = 1; k < MaxKnots; k++)
        {
            double value = values[order[(int)((long)k * order.Length / MaxKnots)]];
            if (value - quantiles[^1] > gap && high - value > gap)
            {
                quantiles.Add(value);
            }
        }

        return [.. quantiles, high];
    }
}
