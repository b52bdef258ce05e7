using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Charts;

/// <summary>Something drawn between a chart's axes.</summary>
internal abstract class Mark(Pen pen)
{
    /// <summary>Its entry in the legend, if it has one.</summary>
    public string Label { get; init; } = "";

    protected Pen Pen => pen;

    /// <summary>Extends the axes to hold the mark.</summary>
    public abstract void Cover(Extent x, Extent y);

    public abstract Markup Draw(AxisScale x, AxisScale y);

    /// <summary>Draws its sample for the legend, rightwards from a point.</summary>
    public virtual Markup Key(double left, double middle, double width) => pen.Stroke($"M{left} {middle}h{width}");

    protected static void Cover(Points points, Extent x, Extent y)
    {
        for (int i = 0; i < points.Count; i++)
        {
            if (points.IsFinite(i))
            {
                x.Include(points.X[i]);
                y.Include(points.Y[i]);
            }
        }
    }
}

/// <summary>Points joined in order, with a break at each hole.</summary>
internal sealed class Line(Points points, Pen pen) : Mark(pen)
{
    /// <summary>Whether to mark every point. One that has no neighbour is always marked.</summary>
    public bool ShowsPoints { get; init; }

    public override void Cover(Extent x, Extent y) => Cover(points, x, y);

    public override Markup Draw(AxisScale x, AxisScale y)
    {
        var path = new Markup();
        List<(double, double)> marked = [];
        for (int i = 0; i < points.Count; i++)
        {
            if (!points.IsFinite(i))
            {
                continue;
            }

            bool starts = i == 0 || !points.IsFinite(i - 1);
            bool ends = i == points.Count - 1 || !points.IsFinite(i + 1);
            path.Add($"{(starts ? "M" : "L")}{x[points.X[i]]} {y[points.Y[i]]}");
            if (ShowsPoints || (starts && ends))
            {
                marked.Add((x[points.X[i]], y[points.Y[i]]));
            }
        }

        return marked.Count == 0 ? Pen.Stroke(path) : $"{Pen.Stroke(path)}{Pen.Symbols(marked)}";
    }

    public override Markup Key(double left, double middle, double width) => ShowsPoints
        ? $"{base.Key(left, middle, width)}{Pen.Symbols([(left + (width / 2), middle)])}"
        : base.Key(left, middle, width);
}

/// <summary>A scatter of points.</summary>
internal sealed class Dots(Points points, Pen pen) : Mark(pen)
{
    public double Diameter { get; init; } = points.Count > 400 ? 2.4 : 3.6;

    public double Opacity { get; init; } = 0.6;

    public override void Cover(Extent x, Extent y) => Cover(points, x, y);

    public override Markup Draw(AxisScale x, AxisScale y)
    {
        var path = new Markup();
        for (int i = 0; i < points.Count; i++)
        {
            if (points.IsFinite(i))
            {
                path.Add($"M{x[points.X[i]]} {y[points.Y[i]]}h.01");
            }
        }

        return Pen.Discs(path, Diameter, Opacity);
    }

    public override Markup Key(double left, double middle, double width) =>
        Pen.Discs($"M{left + (width / 2)} {middle}h.01", Diameter, Opacity);
}

/// <summary>Separate strokes, each between two successive points: whiskers, or the spikes of a correlogram.</summary>
internal sealed class Strokes(Points ends, Pen pen) : Mark(pen)
{
    public override void Cover(Extent x, Extent y) => Cover(ends, x, y);

    public override Markup Draw(AxisScale x, AxisScale y)
    {
        var path = new Markup();
        for (int i = 1; i < ends.Count; i += 2)
        {
            if (ends.IsFinite(i - 1) && ends.IsFinite(i))
            {
                path.Add($"M{x[ends.X[i - 1]]} {y[ends.Y[i - 1]]}L{x[ends.X[i]]} {y[ends.Y[i]]}");
            }
        }

        return Pen.Stroke(path);
    }
}

/// <summary>The area between two lines that share their x.</summary>
internal sealed class ShadedBand(Points lower, Points upper, Pen pen) : Mark(pen)
{
    /// <summary>How far the band may stretch the vertical axis, in lengths of what the marks before it cover.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    public override void Cover(Extent x, Extent y)
    {
        var own = new Extent();
        Cover(lower, x, own);
        Cover(upper, x, own);
        double reach = y.Length > 0 ? Reach * y.Length : double.PositiveInfinity;
        double low = y.IsEmpty ? own.Low : Math.Max(own.Low, y.Low - reach);
        double high = y.IsEmpty ? own.High : Math.Min(own.High, y.High + reach);
        y.Include(low);
        y.Include(high);
    }

    public override Markup Draw(AxisScale x, AxisScale y)
    {
        var path = new Markup();
        for (int i = 0; i < 2 * lower.Count; i++)
        {
            // Out along the upper line and back along the lower.
            Points side = i < lower.Count ? upper : lower;
            int index = i < lower.Count ? i : (2 * lower.Count) - 1 - i;
            if (lower.IsFinite(index) && upper.IsFinite(index))
            {
                path.Add($"{(path.IsEmpty ? "M" : "L")}{x[side.X[index]]} {y[side.Y[index]]}");
            }
        }

        return Pen.Fill(path);
    }

    public override Markup Key(double left, double middle, double width) =>
        Pen.Fill($"M{left} {middle - 5}h{width}v10h{-width}");
}

/// <summary>A reference line across the chart, level unless it is upright.</summary>
internal sealed class Rule(double value) : Mark(Pen.Reference)
{
    public bool IsUpright { get; init; }

    public override void Cover(Extent x, Extent y) => (IsUpright ? x : y).Include(value);

    public override Markup Draw(AxisScale x, AxisScale y) =>
        Pen.Stroke(IsUpright ? (Markup)$"M{x[value]} {y.Start}V{y.End}" : $"M{x.Start} {y[value]}H{x.End}");
}
