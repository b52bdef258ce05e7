using MathNet.Numerics.Distributions;

namespace ModelHost.Evaluation;

/// <summary>
/// Normal quantiles in an order that starts at 0 and spreads any first few evenly. They stand in for one draw per path,
/// so that widening the paths adds no Monte Carlo error and takes nothing from the forecaster's stream.
/// </summary>
internal sealed class EvenNormals(double step)
{
    public static readonly EvenNormals ForOffsets = new((Math.Sqrt(5) - 1) / 2);
    public static readonly EvenNormals ForScales = new(Math.Sqrt(2) - 1), ForCalibration = new(Math.Sqrt(3) - 1);

    private const int Count = 2048;

    private readonly double[] values =
        [.. Enumerable.Range(0, Count).Select(i => Normal.InvCDF(0, 1, (0.5 + i * step) % 1))];

    public double this[long path] => values[path % Count];

    /// <summary>A factor like sqrt(v / chi-squared), which is about lognormal, and makes a normal law a t.</summary>
    public double Scale(int path, double degrees)
    {
        double logSpread = 1 / Math.Sqrt(2 * degrees);
        return Math.Exp(logSpread * (this[path] + logSpread));
    }
}
