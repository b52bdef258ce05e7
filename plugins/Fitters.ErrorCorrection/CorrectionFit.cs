using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>The rows of one regime, and the regression of each target's change in them.</summary>
internal sealed record CorrectionRegime(int[] Positions, LeastSquares Solver, Regression[] Equations);

/// <summary>Least squares for everything else, given the relations and any threshold.</summary>
internal sealed class CorrectionFit
{
    public CorrectionFit(ChangeSystem system, double[][] betas, double? threshold)
    {
        (System, Betas, Threshold) = (system, betas, threshold);
        Relations = [.. betas.Select((own, target) => system.Relation(target, own))];
        Regressors = [.. Relations.Select(system.Values), .. system.ShortRun];

        int[] all = [.. Enumerable.Range(0, system.Sample.Count)];
        bool IsLower(int position) => Regressors[0].Span[position] <= threshold;
        Regimes = threshold is null
            ? [Fit(all)]
            : [Fit(Array.FindAll(all, IsLower)), Fit(Array.FindAll(all, position => !IsLower(position)))];
        Residuals = [.. Enumerable.Range(0, system.Targets).Select(InTimeOrder)];
    }

    public ChangeSystem System { get; }

    public double[][] Betas { get; }

    public double? Threshold { get; }

    public LinearForm[] Relations { get; }

    /// <summary>The relations at the row before, and then the short run.</summary>
    public ReadOnlyMemory<double>[] Regressors { get; }

    public CorrectionRegime[] Regimes { get; }

    public double[][] Residuals { get; }

    /// <summary>One equation's coefficients, and its share of the betas and threshold that were estimated.</summary>
    public double DegreesOfFreedom(ErrorCorrectionOptions options)
    {
        double shared = Betas.Sum(own => own.Length) - options.Beta.Count(beta => beta.IsFixed) + Regimes.Length - 1;
        return Regimes.Sum(regime => regime.Solver.Rank) + shared / System.Targets;
    }

    /// <summary>The log of the determinant of the residuals' cross-products.</summary>
    public double LogDeterminant()
    {
        var factor = Cholesky.Of(
            [.. Residuals.SelectMany(first => Residuals.Select(second => Vectors.Dot(first, second)))], System.Targets);
        return 2 * Enumerable.Range(0, System.Targets).Sum(target => Math.Log(factor[target, target]));
    }

    public CorrectionPredictor Predictor()
    {
        LinearForm[] Means(CorrectionRegime regime) =>
            [.. regime.Equations.Select((change, target) => System.InLevels(target, Relations, change))];
        return new CorrectionPredictor(Array.ConvertAll(Regimes, Means), Relations[0], Threshold);
    }

    private CorrectionRegime Fit(int[] positions)
    {
        ReadOnlyMemory<double> Within(ReadOnlyMemory<double> column) => positions.Length == column.Length
            ? column
            : Array.ConvertAll(positions, position => column.Span[position]);
        var solver = new LeastSquares(positions.Length, [.. Regressors.Select(Within)], System.Specification.Intercept);
        return new(positions, solver, Array.ConvertAll(System.Changes, change => solver.Fit(Within(change).Span)));
    }

    private double[] InTimeOrder(int target)
    {
        double[] residuals = new double[System.Sample.Count];
        foreach ((int[] positions, _, Regression[] equations) in Regimes)
        {
            for (int i = 0; i < positions.Length; i++)
            {
                residuals[positions[i]] = equations[target].Residuals[i];
            }
        }

        return residuals;
    }
}
