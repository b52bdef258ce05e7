namespace ModelHost.Transforms;

/// <summary>y less a Fourier series in time.</summary>
/// <param name="Period">The rows in a cycle.</param>
/// <param name="Sines">The coefficients of sin(2 pi k t / period), from k = 1.</param>
/// <param name="Cosines">Those of the cosines.</param>
internal sealed record Harmonics(double Period, IReadOnlyList<double> Sines, IReadOnlyList<double> Cosines)
    : SeriesMap(Name)
{
    public const string Name = "harmonics";

    internal override bool IsValid => Period > 0 && Sines.Count == Cosines.Count;

    internal override int DegreesOfFreedom => 2 * Sines.Count;

    public static (double Sin, double Cos) Wave(double time, double period, int order) =>
        double.SinCosPi(2 * order * (time % period) / period);

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            result[row] = values[row] - At(start + row);
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            double cycle = At(past.Start + past.Length - 1 + step);
            foreach (ref double value in paths[target, step].Span)
            {
                value += cycle;
            }
        }
    }

    private double At(long time)
    {
        double sum = 0;
        for (int i = 0; i < Sines.Count; i++)
        {
            (double sin, double cos) = Wave(time, Period, i + 1);
            sum += Sines[i] * sin + Cosines[i] * cos;
        }

        return sum;
    }
}
