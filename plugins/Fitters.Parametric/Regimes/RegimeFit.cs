using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>What a regime regresses on.</summary>
internal sealed record RegimeForm(IReadOnlyList<Term> Terms, bool Intercept)
{
    public int Size => Terms.Count + (Intercept ? 1 : 0);

    /// <summary>The fewest rows that leave something to estimate a variance from.</summary>
    public int LeastRows => Size + 2;
}

/// <summary>The least-squares fit of one target in the rows of one regime.</summary>
internal sealed class RegimeFit
{
    public RegimeFit(Sample rows, RegimeForm form, int target)
    {
        Rows = rows;
        Form = form;
        Solver = new LeastSquares(rows.Count, [.. form.Terms.Select(rows.Column)], form.Intercept);
        Solution = Solver.Fit(rows.Response(target).Span);
        ResidualSumOfSquares = Solution.ResidualSumOfSquares;
    }

    public Sample Rows { get; }

    public RegimeForm Form { get; }

    public LeastSquares Solver { get; }

    public Regression Solution { get; }

    public double ResidualSumOfSquares { get; }

    /// <summary>The residual sum of squares over the rows, as in models.csv.</summary>
    public double ResidualVariance => ResidualSumOfSquares / Rows.Count;

    public LinearForm Mean => new(Solution.Intercept, Form.Terms, Solution.Slopes);

    /// <summary>Any intercept, then each term that could be estimated.</summary>
    /// <param name="variance">The noise variance.</param>
    /// <param name="uncertainty">How the coefficients move with each independent error in structure parameters.</param>
    public IEnumerable<Coefficient> Coefficients(double variance, (double Intercept, double[] Slopes)[] uncertainty)
    {
        (double interceptError, double[] slopeErrors) = Solver.StandardErrors(variance);
        if (Form.Intercept)
        {
            yield return new(Coefficient.Intercept, Solution.Intercept, Widen(interceptError, move => move.Intercept));
        }

        foreach (int j in Enumerable.Range(0, Form.Terms.Count).Where(j => !Solver.IsDependent(j)))
        {
            yield return new(Form.Terms[j].Name, Solution.Slopes[j], Widen(slopeErrors[j], move => move.Slopes[j]));
        }

        double Widen(double error, Func<(double Intercept, double[] Slopes), double> part) =>
            uncertainty.Select(part).Aggregate(error, double.Hypot);
    }
}
