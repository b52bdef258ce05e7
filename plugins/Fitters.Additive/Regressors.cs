using ModelHost.Fitters.Additive.Compound;

namespace ModelHost.Fitters.Additive;

/// <summary>
/// The terms of a model that can be estimated, on the rows where all of its terms were observed. The plain terms come
/// first, and each has the block at its own position. The compound terms follow, with surfaces last.
/// </summary>
internal sealed class Regressors
{
    // Per block of a surface's curve, the terms that supply that curve when they are kept.
    private readonly Dictionary<int, int[]> suppliers = [];

    public Regressors(Design design, IReadOnlyList<Term> terms)
    {
        Specification = design.Specification;
        Sample = design.RowsFor(terms);
        AddPlain([.. terms.Where(term => !CompoundTerm.Is(term))]);
        foreach (SmoothTerm term in terms.Where(CompoundTerm.Is).Cast<SmoothTerm>().OrderBy(t => t.Arguments.Count))
        {
            AddCompound(new CompoundTerm(term, Sample, Blocks.Count));
        }
    }

    public Specification Specification { get; }

    public Sample Sample { get; }

    public bool Intercept => Specification.Intercept;

    public List<Regressor> Plain { get; } = [];

    public List<CompoundTerm> Compound { get; } = [];

    public List<Block> Blocks { get; } = [];

    public int Count => Plain.Count + Compound.Count;

    /// <summary>What was done about terms that are constant, collinear or two-valued.</summary>
    public List<string> Messages { get; } = [];

    /// <summary>With no curve among its terms, an additive model has no use for a smoother.</summary>
    public static ModelKeys IgnoredKeys(Specification specification) =>
        specification.AllTerms.All(term => term.IsLinear) ? ModelKeys.Smoother : ModelKeys.None;

    public string NameOf(int term) => term < Plain.Count ? Plain[term].Name : Compound[term - Plain.Count].Term.Name;

    /// <summary>The term that a block belongs to.</summary>
    public int TermOf(int block) => block < Plain.Count
        ? block
        : Plain.Count + Compound.FindIndex(term => block <= term.Parts[^1].Position);

    /// <summary>Whether a term is one block, whose coming and going changes no other.</summary>
    public bool IsOneBlock(int term) => term < Plain.Count && !suppliers.Values.Any(terms => terms.Contains(term));

    /// <summary>The blocks of a model with these terms, ascending if they are.</summary>
    public int[] BlocksOf(int[] terms) => Compound.Count == 0 ? terms :
    [
        .. terms.Where(term => term < Plain.Count),
        .. terms.Where(term => term >= Plain.Count)
            .SelectMany(term => Compound[term - Plain.Count].Parts, (_, part) => part.Position)
            .Where(block => !suppliers.GetValueOrDefault(block, []).Any(terms.Contains)),
    ];

    /// <summary>The fit of each target with every term dropped, from which the searches start.</summary>
    public TermFit[] EmptyFits(FitContext context, int mostCurves = TermLimit.Fitted)
    {
        int[] targets = [.. Enumerable.Range(0, Specification.Targets.Count)];
        AdditiveFit[] fits = Specification.Family is null
            ? AdditiveFit.Empty(Blocks, Array.ConvertAll(targets, Response), Intercept, context, mostCurves)
            : Array.ConvertAll(targets, target => AdditiveFit.Empty(
                Blocks, Specification.ScoringOf(Sample, target, context.Workers), Intercept, context, mostCurves));
        return Array.ConvertAll(fits, fit => new TermFit(this, fit, []));
    }

    /// <summary>A target less any offset.</summary>
    public ReadOnlyMemory<double> Response(int target) => Specification.ResponseOf(Sample, target);

    /// <summary>What the R² of an order is a share of, given a target's fit with no term.</summary>
    public double TotalOf(int target, TermFit empty) =>
        Specification.Family is null ? Vectors.CentredSumOfSquares(Response(target).Span) : empty.TotalSumOfSquares;

    /// <summary>The positions of those of some terms that can be estimated.</summary>
    public int[] PositionsOf(IEnumerable<Term> terms)
    {
        HashSet<string> names = [.. terms.Select(term => term.Name)];
        return [.. Enumerable.Range(0, Count).Where(j => names.Contains(NameOf(j)))];
    }

    private void AddPlain(Term[] terms)
    {
        ReadOnlyMemory<double>[] columns = Array.ConvertAll(terms, Sample.Column);
        var linear = new LeastSquares(Sample.Count, columns, Intercept);
        if (linear.Rank < terms.Length + (Intercept ? 1 : 0))
        {
            Messages.AddRange(linear.DescribeDependent([.. terms.Select(term => term.Name)]));
        }

        for (int j = 0; j < terms.Length; j++)
        {
            if (!linear.IsDependent(j))
            {
                AddPlain(terms[j], columns[j]);
            }
        }
    }

    private void AddPlain(Term term, ReadOnlyMemory<double> values)
    {
        var mapped = term as SmoothTerm;
        Block curve = Block.Of(multiplier: default, values, period: null, mapped?.Smoother);
        bool allowsCurve = !term.IsLinear && curve.AllowsCurve;
        if (!allowsCurve && !term.IsLinear)
        {
            Messages.Add($"{term.Name} has fewer than three distinct values and is taken as linear");
        }

        Blocks.Add(allowsCurve ? curve : Block.Linear(values));
        Plain.Add(new Regressor(term.Name, mapped?.Arguments[0].Term ?? term, values, Blocks[^1]));
    }

    // A curve and a surface that share a variable overlap, so the surface gives up its own curve of that variable.
    private void AddCompound(CompoundTerm term)
    {
        foreach (Part margin in term.IsSurface ? term.Parts[..2] : [])
        {
            suppliers[margin.Position] = [.. Enumerable.Range(0, Count).Where(other => HasCurveOf(other, margin.X))];
        }

        Compound.Add(term);
        Blocks.AddRange(term.Parts.Select(part => part.Block));
        Messages.AddRange(term.Messages);
    }

    private bool HasCurveOf(int term, SmoothArgument x) => term < Plain.Count
        ? x.Period is null && Plain[term].Term.Name == x.Term.Name && !Blocks[term].Argument.IsEmpty
        : Compound[term - Plain.Count].Term is { By: null } compound
            && compound.Arguments.Any(own => own.Term.Name == x.Term.Name && own.Period == x.Period);
}

/// <summary>A plain term.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Term">The expression that it is a function of.</param>
/// <param name="Values">That expression at each row.</param>
/// <param name="Block">Its block, which says whether it may be a curve.</param>
internal sealed record Regressor(string Name, Term Term, ReadOnlyMemory<double> Values, Block Block);
