using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>Draws a model of any form, by predicting from made-up pasts with the other lags at their means.</summary>
internal sealed class ModelShape(
    Specification specification, ParametricForm form, Sample sample, IPredictor model, int target)
{
    private readonly Dictionary<Lag, ScaledColumn> observed = form.Expressions.SelectMany(term => term.Lags).Distinct()
        .ToDictionary(lag => lag, lag => Observe(sample, lag));

    /// <summary>
    /// With a threshold variable, its effect and each other lag's coefficient against it. Without one, the effect of
    /// each lag that enters nonlinearly.
    /// </summary>
    public IEnumerable<CurveEstimate> Curves(Lag? by)
    {
        Lag[] deciding = [.. form.Conditions.SelectMany(condition => condition.Lags).Distinct()];
        IEnumerable<Lag> nonlinear = form.Expressions.Where(term => term.AsLag is null).SelectMany(term => term.Lags);
        IEnumerable<CurveEstimate> curves = (by ?? (deciding.Length == 1 ? deciding[0] : null)) is Lag variable
            ? observed.Keys.Select(lag => lag == variable ? Effect(lag) : Slope(lag, variable))
            : nonlinear.Distinct().Select(Effect);
        return curves.Where(curve => curve.X.Count > 1);
    }

    private CurveEstimate Effect(Lag lag)
    {
        double[] x = GridOf(lag);
        double[] effects = Predict(lag, x, lag, shift: 0);
        double level = effects.Where(double.IsFinite).DefaultIfEmpty().Average();
        return Draw(CurveKind.Term, lag, lag, x, [.. effects.Select(effect => effect - level)]);
    }

    // The slope of a chord, which is the coefficient itself wherever the model is linear in the lag.
    private CurveEstimate Slope(Lag lag, Lag by)
    {
        double[] x = GridOf(by);
        double step = observed[lag].Scale / 10;
        IEnumerable<double> slopes =
            Predict(by, x, lag, step).Zip(Predict(by, x, lag, -step), (above, below) => (above - below) / (2 * step));
        return Draw(CurveKind.Coefficient, lag, by, x, [.. slopes]);
    }

    // The mean as one lag runs along a grid, with another shifted. Each point has a stretch of rows to itself.
    private double[] Predict(Lag running, double[] grid, Lag shifted, double shift)
    {
        int stretch = observed.Keys.Max(lag => lag.Steps) + 1;
        double[][] columns = [.. sample.Data.Names.Select(_ => new double[grid.Length * stretch])];
        int[] rows = [.. grid.Select((_, point) => (point + 1) * stretch - 1)];
        foreach ((Lag lag, ScaledColumn values) in observed)
        {
            for (int point = 0; point < grid.Length; point++)
            {
                columns[lag.Column][rows[point] - lag.Steps] =
                    lag == running ? grid[point] : values.Centre + (lag == shifted ? shift : 0);
            }
        }

        var pasts = new Frame(sample.Data.Names, sample.Data.TargetCount, [.. columns]);
        double[] means = new double[grid.Length];
        model.Predict(new Sample(pasts, rows), target, means);
        return means;
    }

    private double[] GridOf(Lag lag)
    {
        (double low, double high) = Vectors.Range(observed[lag].Values.Span);
        return low < high ? CurveEstimate.Grid(low, high) : [low];
    }

    // A made-up past may lie where a term does not exist. Such points are left out.
    private CurveEstimate Draw(CurveKind kind, Lag term, Lag against, double[] x, double[] y) => new(
        kind,
        specification.Lag(term.Column, term.Steps).Name,
        specification.Lag(against.Column, against.Steps).Name,
        [.. x.Where((_, i) => double.IsFinite(y[i]))],
        [.. y.Where(double.IsFinite)]);

    private static ScaledColumn Observe(Sample sample, Lag lag) =>
        ScaledColumn.Of(Array.FindAll(sample[lag].ToArray(), double.IsFinite), centred: true);
}
