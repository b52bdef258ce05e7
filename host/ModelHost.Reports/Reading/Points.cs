namespace ModelHost.Reports.Reading;

/// <summary>Points to draw. A NaN is a hole.</summary>
internal sealed class Points
{
    public List<double> X { get; } = [];

    public List<double> Y { get; } = [];

    public int Count => X.Count;

    public static Points Of<TRow>(IEnumerable<TRow> rows, Func<TRow, double> x, Func<TRow, double?> y)
    {
        var points = new Points();
        foreach (TRow row in rows)
        {
            points.Add(x(row), y(row));
        }

        return points;
    }

    public void Add(double x, double? y)
    {
        X.Add(x);
        Y.Add(y ?? double.NaN);
    }

    public bool IsFinite(int index) => double.IsFinite(X[index]) && double.IsFinite(Y[index]);

    public Points Between(double low, double high)
    {
        var points = new Points();
        for (int i = 0; i < Count; i++)
        {
            if (X[i] >= low && X[i] <= high)
            {
                points.Add(X[i], Y[i]);
            }
        }

        return points;
    }
}
