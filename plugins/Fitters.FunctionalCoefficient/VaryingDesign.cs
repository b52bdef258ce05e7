using ModelHost.Numerics;

namespace ModelHost.Fitters.FunctionalCoefficient;

/// <summary>
/// The terms that can be estimated. With an intercept they are measured from their means: otherwise a coefficient
/// would also have to carry its term's level, and the fit would change with the data's origin.
/// </summary>
internal sealed class CentredTerms
{
    public CentredTerms(Specification specification, Sample sample)
    {
        Specification = specification;
        Sample = sample;
        IReadOnlyList<Term> all = specification.AllTerms;
        ReadOnlyMemory<double>[] columns = [.. all.Select(sample.Column)];
        var linear = new LeastSquares(sample.Count, columns, specification.Intercept);
        int[] kept = [.. Enumerable.Range(0, all.Count).Where(j => !linear.IsDependent(j))];

        Messages = [.. linear.DescribeDependent([.. all.Select(term => term.Name)])];
        Terms = [.. kept.Select(j => all[j])];
        Centres = [.. kept.Select(j => specification.Intercept ? Vectors.Mean(columns[j].Span) : 0)];
        Columns = [.. kept.Select(j => columns[j].ToArray())];
        for (int j = 0; j < Columns.Length; j++)
        {
            Vectors.Standardize(Columns[j], Centres[j], 1, Columns[j]);
        }
    }

    public Specification Specification { get; }

    public Sample Sample { get; }

    /// <summary>Why any term was left out.</summary>
    public string[] Messages { get; }

    public Term[] Terms { get; }

    public double[] Centres { get; }

    /// <summary>Each term's values less its centre.</summary>
    public double[][] Columns { get; }
}

/// <summary>The summands of a model with one threshold variable: one per term, then any varying intercept.</summary>
internal sealed class VaryingDesign
{
    public VaryingDesign(CentredTerms regressors, Term by)
    {
        Regressors = regressors;
        By = by;
        Variable = regressors.Sample.Column(by);
        Blocks =
        [
            .. regressors.Terms.Zip(
                regressors.Columns, (term, x) => term.IsLinear ? Block.Linear(x) : Block.Varying(x, Variable)),
        ];
        Blocks = Intercept ? [.. Blocks, Block.Smooth(Variable)] : Blocks;
    }

    public CentredTerms Regressors { get; }

    public Term By { get; }

    public ReadOnlyMemory<double> Variable { get; }

    public Block[] Blocks { get; }

    public bool Intercept => Regressors.Specification.Intercept;

    /// <summary>
    /// Which blocks the model of an order has. When z is itself a term, f0(z) + f(z) z is one function of z, so the
    /// intercept stays constant.
    /// </summary>
    public int[] BlocksAt(int order)
    {
        HashSet<string> names = [.. Regressors.Specification.TermsAt(order).Select(term => term.Name)];
        bool[] used = [.. Regressors.Terms.Select(term => names.Contains(term.Name))];
        bool interceptVaries = !Regressors.Terms.Where((term, j) => used[j] && !term.IsLinear).Any(By.IsSameAs);
        return [.. Enumerable.Range(0, Blocks.Length).Where(j => j < used.Length ? used[j] : interceptVaries)];
    }
}

internal static class TermExtensions
{
    public static bool IsSameAs(this Term term, Term other) =>
        term.AsLag is Lag lag ? lag == other.AsLag : term.Name == other.Name;
}
