using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// The function of each lag in a fit that is their sum, on the scale of any link. It is found by predicting from the
/// first fitted history with one value changed, so it is exact for any smoother, and needs no reported curve.
/// </summary>
internal sealed class AdditiveEffects
{
    // A longer series is judged on evenly spaced rows, and so is one whose histories are wide.
    private const int MostRows = 20_000, FewestRows = 200, MostCells = 2_000_000;

    private readonly Sample fitted;
    private readonly Action<Sample, double[]> predict;
    private readonly int width;
    private readonly Dictionary<Lag, double[]> atRows = [];

    private AdditiveEffects(Sample fitted, int[] chosen, int width, Action<Sample, double[]> predict)
    {
        (this.fitted, this.width, this.predict) = (fitted, width, predict);
        Rows = new Sample(fitted.Data, Array.ConvertAll(chosen, i => fitted.Rows[i]));
    }

    /// <summary>The fitted rows that are judged.</summary>
    public Sample Rows { get; }

    /// <summary>The first fitted value. Each effect is the fit with one lag of that row changed.</summary>
    public double Level { get; private set; }

    /// <summary>The lags that may have an effect.</summary>
    public IEnumerable<Lag> Lags => atRows.Keys;

    /// <returns>Null unless the fitted values are a sum of functions of one of these lags each.</returns>
    public static AdditiveEffects? Of(FitPlan plan, FittedModel fit, int target, IReadOnlyList<Lag> lags)
    {
        Sample sample = fit.Residuals.Sample;
        if (fit.Predictor is IFilteringPredictor || lags.Any(lag => lag.Steps > sample.Rows[0]))
        {
            return null;
        }

        int width = 1 + lags.Select(lag => lag.Steps).Append(plan.Needs.Memory).Max();
        int count = Math.Min(
            sample.Count,
            Math.Clamp(MostCells / width / Math.Max(sample.Data.Names.Count, lags.Count), FewestRows, MostRows));
        int[] chosen = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * sample.Count / count))];
        IPredictor linear = (fit.Predictor as FamilyPredictor)?.Linear ?? fit.Predictor;
        var effects = new AdditiveEffects(sample, chosen, width, (histories, means) => plan.Fitter.Guard(() =>
        {
            linear.Predict(histories, target, means);
            return means;
        }));
        double[] values = Array.ConvertAll(
            chosen, i => sample.Response(target).Span[i] - fit.Residuals.Values[target].Span[i]);
        try
        {
            if (fit.Predictor is FamilyPredictor)
            {
                effects.predict(effects.Rows, values);
            }

            return effects.AddUpTo(values, lags) ? effects : null;
        }
        catch (ModelException fault) when (SystemFaults.LackOfMemory(fault) is null)
        {
            // A model may refuse a history that never occurred, and is none the worse for it.
            return null;
        }
    }

    /// <summary>A lag's effect at each of <see cref="Rows"/>, up to a constant.</summary>
    public double[] AtRows(Lag lag) => atRows.GetValueOrDefault(lag) ?? new double[Rows.Count];

    /// <summary>A lag's effect at some values, up to the same constant.</summary>
    public double[] At(Lag lag, ReadOnlySpan<double> x) =>
        atRows.ContainsKey(lag) ? Predict(lag, x) : new double[x.Length];

    private bool AddUpTo(double[] values, IReadOnlyList<Lag> lags)
    {
        Level = values[0];
        double[] rest = Array.ConvertAll(values, value => value - Level);
        foreach (Lag lag in lags)
        {
            double[] effect = atRows[lag] = Predict(lag, Rows[lag].Span);
            for (int i = 0; i < rest.Length; i++)
            {
                rest[i] -= effect[i] - Level;
            }
        }

        double tolerance = 1e-4 * (values.Max() - values.Min()) + 1e-10 * values.Max(Math.Abs);
        return Array.TrueForAll(rest, value => Math.Abs(value) <= tolerance);
    }

    // The histories lie end to end in one frame, each a copy of the first that was fitted.
    private double[] Predict(Lag lag, ReadOnlySpan<double> x)
    {
        Frame data = fitted.Data;
        int last = fitted.Rows[0], known = Math.Min(width, last + 1);
        var columns = new ReadOnlyMemory<double>[data.Names.Count];
        for (int column = 0; column < columns.Length; column++)
        {
            double[] cells = new double[x.Length * width];
            for (int i = 0; i < x.Length; i++)
            {
                int end = (i + 1) * width;
                data[column].Span.Slice(last + 1 - known, known).CopyTo(cells.AsSpan(end - known));
                if (column == lag.Column)
                {
                    cells[end - 1 - lag.Steps] = x[i];
                }
            }

            columns[column] = cells;
        }

        int[] ends = [.. Enumerable.Range(1, x.Length).Select(block => block * width - 1)];
        double[] means = new double[x.Length];
        predict(new Sample(new Frame(data.Names, data.TargetCount, columns), ends), means);
        return means;
    }
}
