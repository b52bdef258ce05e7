using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Charts;

/// <summary>
/// The region where a surface is at least some level, filled and outlined by marching squares. Drawn from the lowest
/// level up, such regions make a contour map.
/// </summary>
internal sealed class Contour(SurfaceGrid grid, double level, Pen pen) : Mark(pen)
{
    private static readonly Pen Outline = new("#ffffff", 0.6);

    // A cell's corners, in order round it.
    private static readonly (int I, int K)[] Corners = [(0, 0), (1, 0), (1, 1), (0, 1)];

    public override void Cover(Extent x, Extent y)
    {
        Array.ForEach(grid.X, x.Include);
        Array.ForEach(grid.Z, y.Include);
    }

    public override Markup Draw(AxisScale x, AxisScale y)
    {
        Markup area = new(), line = new();
        for (int k = 0; k + 1 < grid.Z.Length; k++)
        {
            for (int i = 0; i + 1 < grid.X.Length; i++)
            {
                // Whole cells side by side are one rectangle.
                int end = i;
                while (end + 1 < grid.X.Length && Array.TrueForAll(ValuesAt(end, k), value => value >= level))
                {
                    end++;
                }

                if (end > i)
                {
                    area.Add($"M{x[grid.X[i]]} {y[grid.Z[k]]}H{x[grid.X[end]]}V{y[grid.Z[k + 1]]}H{x[grid.X[i]]}z");
                    i = end - 1;
                }
                else
                {
                    DrawPart(i, k, x, y, area, line);
                }
            }
        }

        return line.IsEmpty ? Pen.Fill(area) : $"{Pen.Fill(area)}{Outline.Stroke(line)}";
    }

    public override Markup Key(double left, double middle, double width) =>
        Pen.Fill($"M{left} {middle - 5}h{width}v10h{-width}");

    private double[] ValuesAt(int i, int k) => Array.ConvertAll(Corners, at => grid.Values[i + at.I, k + at.K]);

    // Goes round a cell, and keeps the corners that reach the level and the points where an edge crosses it.
    private void DrawPart(int i, int k, AxisScale x, AxisScale y, Markup area, Markup line)
    {
        double[] values = ValuesAt(i, k);
        if (Array.Exists(values, double.IsNaN))
        {
            return;
        }

        List<(Markup Place, bool Leaves)> outline = [];
        for (int from = 0; from < Corners.Length; from++)
        {
            int to = (from + 1) % Corners.Length;
            Markup Along(double share)
            {
                double across = double.Lerp(grid.X[i + Corners[from].I], grid.X[i + Corners[to].I], share);
                double up = double.Lerp(grid.Z[k + Corners[from].K], grid.Z[k + Corners[to].K], share);
                return $"{x[across]} {y[up]}";
            }

            bool isInside = values[from] >= level;
            if (isInside)
            {
                outline.Add((Along(0), false));
            }

            if (isInside != values[to] >= level)
            {
                outline.Add((Along((level - values[from]) / (values[to] - values[from])), isInside));
            }
        }

        foreach ((int index, (Markup place, bool leaves)) in outline.Index())
        {
            area.Add($"{(index == 0 ? "M" : "L")}{place}");
            line.Add(leaves ? $"M{place}L{outline[(index + 1) % outline.Count].Place}" : new Markup());
        }
    }
}
