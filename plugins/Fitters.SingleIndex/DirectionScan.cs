namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// Looks for the direction along which residuals curve most. It measures with a step function, which needs no sort and
/// no smoother, so that dozens of directions cost about as much as one fit.
/// </summary>
/// <param name="space">Where to look.</param>
/// <param name="residuals">Of mean zero.</param>
internal sealed class DirectionScan(IndexSpace space, double[] residuals)
{
    // The steps are half a standard deviation of the index wide; the outer two take the tails.
    private const int Bins = 10;
    private const double BinsPerDeviation = 2;

    // In radians. The climb only has to reach the right basin, and a descent does the rest.
    private const double FirstStride = 0.3;
    private const int StrideHalvings = 2;
    private const int MaxClimbs = 8;

    private readonly double[] index = new double[residuals.Length];
    private double[] best = Sphere.Axis(space.Dimension, 0);
    private double mostExplained;

    /// <summary>Screens so many spread-out directions, and climbs from the best of them.</summary>
    public double[] Best(int starts)
    {
        // The same directions serve every fit, so that a fit does not depend on the study's seed.
        var random = new RandomSource(0);
        for (int start = 0; start < starts; start++)
        {
            double[] direction = new double[space.Dimension];
            for (int k = 0; k < direction.Length; k++)
            {
                direction[k] = random.NextNormal();
            }

            Try(Sphere.Normalize(direction));
        }

        for (int climb = 0, halvings = 0; halvings < StrideHalvings && climb < MaxClimbs; climb++)
        {
            halvings += Climb(FirstStride / (1 << halvings)) ? 0 : 1;
        }

        return best;
    }

    private bool Climb(double stride)
    {
        bool climbed = false;
        for (int k = 0; k < space.Dimension - 1; k++)
        {
            double[] tangent = Sphere.Axis(space.Dimension - 1, k);
            climbed |= Try(Sphere.Turn(best, Sphere.Scale(tangent, stride)))
                || Try(Sphere.Turn(best, Sphere.Scale(tangent, -stride)));
        }

        return climbed;
    }

    private bool Try(double[] direction)
    {
        space.Project(direction, index);
        double explained = Explained(index, residuals);
        if (explained <= mostExplained)
        {
            return false;
        }

        (best, mostExplained) = (direction, explained);
        return true;
    }

    // The sum of squares between the bins.
    private static double Explained(double[] index, double[] residuals)
    {
        double[] sums = new double[Bins];
        int[] counts = new int[Bins];
        for (int row = 0; row < index.Length; row++)
        {
            double place = double.ClampNative(index[row] * BinsPerDeviation + Bins / 2, 0, Bins - 1);
            int bin = double.ConvertToIntegerNative<int>(place);
            sums[bin] += residuals[row];
            counts[bin]++;
        }

        double explained = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            explained += sums[bin] * sums[bin] / Math.Max(1, counts[bin]);
        }

        return explained;
    }
}
