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
    public IEnumerable<Coefficient> Coefficients(double variance, bool mayBeCorrelated) =>
        Solver.Describe(Solution, Form.Terms.Select(term => term.Name), variance, mayBeCorrelated);

    /// <summary>The <see cref="LeastSquares.Contrast"/> that picks one of the <see cref="Coefficients"/>.</summary>
    public double[] ContrastOf(Coefficient coefficient) =>
        Solver.Contrast(1 + Form.Terms.Select(term => term.Name).ToList().IndexOf(coefficient.Term));
}
