using System.Numerics;
using ModelHost.Numerics;
using static ModelHost.Smoothers.SuperSmoother.Columns;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>The supersmoother proper: three running lines, mixed at each x by how well they predict there.</summary>
internal sealed class VariableSpan(Abscissae points, double bass) : IParameterizedSmoother
{
    // Friedman's three spans.
    private const double Tweeter = 0.05, Midrange = 0.2, Woofer = 0.5;

    // The first of each group of columns of working space.
    private const int Fits = 0, Errors = 3, Sums = 6, Values = 8, ColumnCount = 9;

    private readonly RunningLine[] lines = [new(points, Tweeter), new(points, Midrange), new(points, Woofer)];

    public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        using XColumns axis = points.Borrow();
        using var columns = new Columns(ColumnCount, y.Length);
        Span<double> values = columns[Values];
        double level = FindSpans(axis, y, columns);
        InterpolateFits(columns, values);
        points.PoolTies(values);
        SmoothInPlace(axis, lines[0], values, new RunningSums(columns[Sums], columns[Sums + 1]));
        Vectors.Standardize(values[..y.Length], -level, 1, fitted);
    }

    public SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness)
    {
        using XColumns axis = points.Borrow();
        using var columns = new Columns(ColumnCount, y.Length);
        FindSpans(axis, y, columns);
        return new SmoothingParameter("mean span", Vectors.Mean(columns[Values][..y.Length]));
    }

    // Leaves the span at each x in the column of values, and the three fits of y less the level that it returns.
    private double FindSpans(XColumns axis, ReadOnlySpan<double> y, Columns columns)
    {
        var sums = new RunningSums(columns[Sums], columns[Sums + 1]);
        Span<double> values = columns[Values];
        RunningLine midrange = lines[1];

        // Running sums keep more digits of a y that is near zero.
        double level = y[y.Length / 2];
        Vectors.Standardize(y, level, 1, values);
        axis.Accumulate(values, sums);
        for (int span = 0; span < lines.Length; span++)
        {
            lines[span].Fit(axis, sums, columns[Fits + span], values, columns[Errors + span]);
        }

        // The choice needs only each error's excess over the woofer's, which saves smoothing one of the three.
        Span<double> wooferErrors = columns[Errors + 2];
        for (int span = 0; span < 2; span++)
        {
            Vectors.AddScaled(columns[Errors + span], -1, wooferErrors);
            SmoothInPlace(axis, midrange, columns[Errors + span], sums);
        }

        ChooseSpans(columns, values);
        if (bass > 0)
        {
            SmoothInPlace(axis, midrange, wooferErrors, sums);
            EnhanceBass(columns[Errors], wooferErrors, values[..y.Length]);
        }

        SmoothInPlace(axis, midrange, values, sums);
        return level;
    }

    private void SmoothInPlace(XColumns axis, RunningLine line, Span<double> values, RunningSums sums)
    {
        axis.Accumulate(values, sums);
        line.Fit(axis, sums, values);
        points.PoolTies(values);
    }

    // The span with the least smoothed error at each x; the narrower of equals. The least excess is kept.
    private void ChooseSpans(Columns columns, Span<double> spans)
    {
        int n = points.Count;
        Span<Vector<double>> best = Blocks(spans, 0, n), least = Blocks(columns[Errors], 0, n);
        Span<Vector<double>> middle = Blocks(columns[Errors + 1], 0, n);
        Vector<double> tweeter = new(Tweeter), midrange = new(Midrange), woofer = new(Woofer);
        for (int i = 0; i < best.Length; i++)
        {
            Vector<double> span = Vector.ConditionalSelect(Vector.LessThan(middle[i], least[i]), midrange, tweeter);
            least[i] = Vector.MinNative(middle[i], least[i]);
            best[i] = Vector.ConditionalSelect(Vector.GreaterThan(least[i], Vector<double>.Zero), woofer, span);
        }
    }

    // Moves each span towards the woofer, the more so the less the woofer loses there.
    private void EnhanceBass(ReadOnlySpan<double> excesses, ReadOnlySpan<double> wooferErrors, Span<double> spans)
    {
        for (int i = 0; i < spans.Length; i++)
        {
            double leastError = wooferErrors[i] + excesses[i];
            if (leastError > 0 && excesses[i] < 0)
            {
                double ratio = Math.Max(1e-7, leastError / wooferErrors[i]);
                spans[i] += (Woofer - spans[i]) * Math.Pow(ratio, 10 - bass);
            }
        }
    }

    // Replaces each span by the fit at that span, which lies between the fits of the two nearest lines.
    private void InterpolateFits(Columns columns, Span<double> spans)
    {
        int n = points.Count;
        Span<Vector<double>> values = Blocks(spans, 0, n), narrow = Blocks(columns[Fits], 0, n);
        Span<Vector<double>> middle = Blocks(columns[Fits + 1], 0, n), wide = Blocks(columns[Fits + 2], 0, n);
        Vector<double> zero = Vector<double>.Zero, one = Vector<double>.One;
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> excess = values[i] - new Vector<double>(Midrange);
            Vector<double> toWide = Vector.ClampNative(excess * (1 / (Woofer - Midrange)), zero, one);
            Vector<double> toNarrow = Vector.ClampNative(excess * (1 / (Tweeter - Midrange)), zero, one);
            values[i] = middle[i] + toWide * (wide[i] - middle[i]) + toNarrow * (narrow[i] - middle[i]);
        }
    }
}
