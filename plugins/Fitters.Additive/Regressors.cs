namespace ModelHost.Fitters.Additive;

/// <summary>The terms of a model that can be estimated, on the rows where all of its terms were observed.</summary>
internal sealed class Regressors
{
    public Regressors(Design design, IReadOnlyList<Term> terms)
    {
        Specification = design.Specification;
        Sample = Sample.Complete(design.Data, terms).Require(terms.Count + 2);
        var columns = new ReadOnlyMemory<double>[terms.Count];
        for (int j = 0; j < terms.Count; j++)
        {
            columns[j] = Sample.Column(terms[j]);
        }

        var linear = new LeastSquares(Sample.Count, columns, Intercept);
        if (linear.Rank < terms.Count + (Intercept ? 1 : 0))
        {
            Messages.AddRange(linear.DescribeDependent([.. terms.Select(term => term.Name)]));
        }

        for (int j = 0; j < terms.Count; j++)
        {
            if (!linear.IsDependent(j))
            {
                Add(terms[j], columns[j]);
            }
        }
    }

    public Specification Specification { get; }

    public Sample Sample { get; }

    public bool Intercept => Specification.Intercept;

    public List<Regressor> Items { get; } = [];

    public int Count => Items.Count;

    /// <summary>What was done about terms that are constant, collinear or two-valued.</summary>
    public List<string> Messages { get; } = [];

    public Regressor this[int term] => Items[term];

    /// <summary>With no curve among its terms, an additive model has no use for a smoother.</summary>
    public static ModelKeys IgnoredKeys(Specification specification) =>
        specification.AllTerms.All(term => term.IsLinear) ? ModelKeys.Smoother : ModelKeys.None;

    /// <summary>The fit of each target with every term dropped, from which the searches start.</summary>
    public AdditiveFit[] EmptyFits(FitContext context)
    {
        var responses = new ReadOnlyMemory<double>[Specification.Targets.Count];
        for (int target = 0; target < responses.Length; target++)
        {
            responses[target] = Sample.Response(target);
        }

        return AdditiveFit.Empty(Items.ConvertAll(regressor => regressor.Block), responses, Intercept, context);
    }

    /// <summary>The positions of those of some terms that can be estimated.</summary>
    public int[] PositionsOf(IEnumerable<Term> terms)
    {
        HashSet<string> names = [.. terms.Select(term => term.Name)];
        return [.. Enumerable.Range(0, Count).Where(j => names.Contains(Items[j].Term.Name))];
    }

    private void Add(Term term, ReadOnlyMemory<double> values)
    {
        bool allowsCurve = !term.IsLinear && Block.Smooth(values).AllowsCurve;
        if (!allowsCurve && !term.IsLinear)
        {
            Messages.Add($"{term.Name} has fewer than three distinct values and is taken as linear");
        }

        Items.Add(new Regressor(term, values, allowsCurve ? Block.Smooth(values) : Block.Linear(values)));
    }
}

/// <summary>A term, its value at each row, and its block, which says whether it may be a curve.</summary>
internal sealed record Regressor(Term Term, ReadOnlyMemory<double> Values, Block Block);
