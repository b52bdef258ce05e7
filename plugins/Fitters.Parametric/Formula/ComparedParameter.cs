using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>The 95% interval of a structure parameter that is a threshold, given the other parameters.</summary>
internal sealed class ComparedParameter(
    ParametricForm form, SwitchingFit fit, Dictionary<string, double> values, StructureProfile profile)
{
    private Sample Rows => profile.Sample;

    public Interval Interval95(string name)
    {
        double[] estimates = profile.PointOf(values);
        int parameter = profile.IndexOf(name);
        double[] candidates = profile.Candidates(parameter, estimates);
        double Cost(int i) =>
            profile.SumOfSquares([.. estimates.Select((value, j) => j == parameter ? candidates[i] : value)]);

        double[] fitted = Means(values), errors = Rows.Response(profile.Target).ToArray();
        Vectors.AddScaled(errors, -1, fitted);
        double NoiseRatio(int towards)
        {
            double moved = candidates[Math.Clamp(towards, 0, candidates.Length - 1)];
            double[] changes = Means(new(values) { [name] = moved });
            Vectors.AddScaled(changes, -1, fitted);
            return ThresholdLikelihood.NoiseRatio([(changes, errors, Vectors.SumOfSquares(errors) / Rows.Count)]);
        }

        // The comparison may be strict or not, so both ends run on to the next observed value.
        int best = candidates.Count(value => value < values[name]), near = ThresholdLikelihood.NearRows(Rows.Count);
        (int below, int above) = new ThresholdLikelihood(candidates, Cost, Rows.Count)
            .Rejected(values[name], [NoiseRatio(best - near), NoiseRatio(best + near)]);
        return new Interval(candidates[Math.Max(below, 0)], candidates[Math.Min(above, candidates.Length - 1)]);
    }

    // The fitted values with the same coefficients, and other values of the structure parameters.
    private double[] Means(Dictionary<string, double> moved)
    {
        ParametricForm model = form.With(moved);
        Regime[] regimes =
        [
            .. fit.Regimes.Zip(model.Regimes, (regime, at) => new Regime(regime.Mean with { Terms = at.Terms }, 1)),
        ];
        double[] means = new double[Rows.Count];
        new ParametricPredictor([[.. model.Conditions.Take(regimes.Length - 1)]], [regimes]).Predict(Rows, 0, means);
        return means;
    }
}
