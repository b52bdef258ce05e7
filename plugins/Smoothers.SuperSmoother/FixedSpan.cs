using ModelHost.Numerics;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>A single running line.</summary>
internal sealed class FixedSpan(Abscissae points, double span) : IParameterizedSmoother
{
    private readonly RunningLine line = new(points, span);

    public SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness) => new("span", span);

    public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        using XColumns axis = points.Borrow();
        using var columns = new Columns(3, y.Length);
        var sums = new RunningSums(columns[0], columns[1]);
        Span<double> values = columns[2];
        double level = y[y.Length / 2];
        Vectors.Standardize(y, level, 1, values);
        axis.Accumulate(values, sums);
        line.Fit(axis, sums, values);
        points.PoolTies(values);
        Vectors.Standardize(values[..y.Length], -level, 1, fitted);
    }
}
