namespace ModelHost.Evaluation;

/// <summary>Compares the curves of an additive fit with the true ones. A term that one lacks is flat.</summary>
/// <param name="effects">The fitted curves.</param>
/// <param name="bands">Their bands.</param>
/// <param name="truths">The true curves.</param>
/// <param name="gridOf">The scenario's grid for a column.</param>
internal sealed class CurveScorer(
    AdditiveEffects effects,
    ReportedBands bands,
    IReadOnlyDictionary<Lag, Func<double[], double[]>> truths,
    Func<int, double[]> gridOf)
{
    // The interval score of a 95% band charges 2 / 0.05 for each unit by which it misses (Gneiting and Raftery 2007).
    private const double MissCost = 40;

    private readonly List<CurveDeviation> deviations = [];
    private double error, widths, misses;
    private int banded, covered, bandedBySmoother;

    /// <summary>The true constant beside the curves.</summary>
    public required double Level { get; init; }

    /// <summary>Whether to judge a curve at points of the grid that lie beyond its data.</summary>
    public required bool Extrapolates { get; init; }

    public TruthScore AddTo(TruthScore score)
    {
        foreach (Lag lag in truths.Keys.Union(effects.Lags))
        {
            Compare(lag);
        }

        return !double.IsFinite(error) ? score : score with
        {
            CurveError = error,
            BandCoverage = banded > 0 ? (double)covered / banded : null,
            BandWidth = banded > 0 ? widths / banded : null,
            BandScore = banded > 0 ? (widths + MissCost * misses) / banded : null,
            OwnBands = banded > 0 ? (double)bandedBySmoother / banded : null,
            Curves = deviations,
        };
    }

    private static double[] Less(double[] values, double[]? others) =>
        others is null ? values : [.. values.Zip(others, (value, other) => value - other)];

    private void Compare(Lag lag)
    {
        // A model with short lags has early rows at which a longer true lag was not observed.
        ReadOnlyMemory<double> all = effects.Rows[lag];
        int first = all.Span.LastIndexOf(double.NaN) + 1;
        double[] x = all[first..].ToArray();
        if (x.Length == 0)
        {
            error = double.NaN;
            return;
        }

        Func<double[], double[]>? truth = truths.GetValueOrDefault(lag);
        double[] errors = Less(effects.AtRows(lag)[first..], truth?.Invoke(x));
        double centre = errors.Average();
        ReportedBand? band = bands.Of(lag, x.Average());
        for (int i = 0; i < x.Length; i++)
        {
            double distance = Math.Abs(errors[i] - centre);
            error += distance * distance / x.Length;
            if (band?.HalfWidth(x[i]) is double halfWidth)
            {
                banded++;
                bandedBySmoother += band.IsSmoothers ? 1 : 0;
                covered += distance <= halfWidth ? 1 : 0;
                widths += 2 * halfWidth;
                misses += Math.Max(0, distance - halfWidth);
            }
        }

        if (truth is not null)
        {
            deviations.Add(OnGrid(lag, truth, band?.HalfWidth, centre, new Interval(x.Min(), x.Max())));
        }
    }

    private CurveDeviation OnGrid(
        Lag lag, Func<double[], double[]> truth, Func<double, double>? band, double centre, Interval range)
    {
        double[] grid = gridOf(lag.Column);
        double[] within = Extrapolates ? grid : Array.ConvertAll(grid, x => Math.Clamp(x, range.From, range.To));
        double[] errors = Less(effects.At(lag, within), truth(within));
        double[] holds = new double[grid.Length], unshifted = new double[grid.Length];
        double offset = truths.Count > 1 || effects.Lags.Any(other => other != lag) ? double.NaN
            : effects.Lags.Any() ? -Level
            : effects.Level - Level;
        for (int i = 0; i < grid.Length; i++)
        {
            unshifted[i] = grid[i] == within[i] ? errors[i] + offset : double.NaN;
            errors[i] = grid[i] == within[i] ? errors[i] - centre : double.NaN;
            holds[i] = band is null || double.IsNaN(errors[i])
                ? double.NaN
                : Math.Abs(errors[i]) <= band(grid[i]) ? 1 : 0;
        }

        return new CurveDeviation(lag, errors, holds, unshifted);
    }
}
