namespace ModelHost.Reports.Reading;

/// <summary>
/// Thins a line of any length in fixed memory. It keeps the lowest and highest point of each run of rows, so the line
/// looks the same and no spike is lost.
/// </summary>
/// <param name="mostRuns">An even number. A line of up to this many points is kept whole.</param>
internal sealed class ThinnedLine(int mostRuns)
{
    private readonly RunOfRows[] runs = new RunOfRows[mostRuns];
    private int count;
    private int rowsPerRun = 1;
    private int roomInRun;

    public static Points Of(Points line, int mostRuns)
    {
        var thinned = new ThinnedLine(mostRuns);
        for (int i = 0; i < line.Count; i++)
        {
            thinned.Add(line.X[i], line.Y[i]);
        }

        return thinned.ToPoints();
    }

    /// <summary>Whether the next point would be kept. Most are not, and then its x need not be parsed.</summary>
    public bool Keeps(double y) => roomInRun == 0 || !(y >= runs[count - 1].Low && y <= runs[count - 1].High);

    public void Add(double x, double y)
    {
        if (roomInRun > 0)
        {
            runs[count - 1].Include(x, y);
        }
        else
        {
            if (count == runs.Length)
            {
                MergePairs();
            }

            runs[count++] = new RunOfRows { LowX = x, Low = y, HighX = x, High = y };
            roomInRun = rowsPerRun;
        }

        roomInRun--;
    }

    public Points ToPoints()
    {
        var points = new Points();
        for (int i = 0; i < count; i++)
        {
            RunOfRows run = runs[i];
            if (run.LowX < run.HighX)
            {
                points.Add(run.LowX, run.Low);
            }

            points.Add(run.HighX, run.High);
            if (run.LowX > run.HighX)
            {
                points.Add(run.LowX, run.Low);
            }
        }

        return points;
    }

    private void MergePairs()
    {
        count /= 2;
        rowsPerRun *= 2;
        for (int i = 0; i < count; i++)
        {
            RunOfRows second = runs[(2 * i) + 1];
            runs[i] = runs[2 * i];
            runs[i].Include(second.LowX, second.Low);
            runs[i].Include(second.HighX, second.High);
        }
    }

    private struct RunOfRows
    {
        public double LowX;
        public double Low;
        public double HighX;
        public double High;

        public void Include(double x, double y)
        {
            if (y < Low || double.IsNaN(Low))
            {
                LowX = x;
                Low = y;
            }

            if (y > High || double.IsNaN(High))
            {
                HighX = x;
                High = y;
            }
        }
    }
}
