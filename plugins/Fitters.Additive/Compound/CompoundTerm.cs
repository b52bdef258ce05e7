using static System.FormattableString;

namespace ModelHost.Fitters.Additive.Compound;

/// <summary>One block of a compound term.</summary>
/// <param name="Position">Its place among the model's blocks.</param>
/// <param name="Block">The block.</param>
/// <param name="X">Its argument, or the first of an interaction's.</param>
/// <param name="By">Its multiplier.</param>
internal sealed record Part(int Position, Block Block, SmoothArgument X, Term? By)
{
    /// <summary>Whether the multiplier is the indicator of one category.</summary>
    public bool IsCategory { get; init; }
}

/// <summary>
/// A term that is more than a plain curve, laid out as blocks. A curve for each category has a block for each. A
/// surface is a curve of each variable plus their interaction (Wood 2006).
/// </summary>
internal sealed class CompoundTerm
{
    // Fewer rows cannot tell a category's curve from its noise.
    private const int LeastRowsOfCurve = 10;

    // Correlations above which two variables are one, and above which they nearly are.
    private const double Collinear = 1 - 1e-9, NearlyCollinear = 0.99;

    private readonly Sample sample;
    private readonly int first;

    /// <param name="term">The term.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="first">The position that its first block is to have.</param>
    /// <exception cref="ModelException">The rows do not allow a surface.</exception>
    public CompoundTerm(SmoothTerm term, Sample sample, int first)
    {
        (Term, this.sample, this.first) = (term, sample, first);
        if (term.Arguments is [var x, var z])
        {
            AddSurface(x, z);
            return;
        }

        ReadOnlyMemory<double> values = Column(term.Arguments[0]);
        foreach (Term indicator in term.Categories)
        {
            AddCategory(indicator, values);
        }

        if (term.Categories.Count == 0)
        {
            AddCurve(term.By is null ? default : sample.Column(term.By), values);
        }
    }

    public SmoothTerm Term { get; }

    public List<Part> Parts { get; } = [];

    /// <summary>What was done for want of rows or values.</summary>
    public List<string> Messages { get; } = [];

    public bool IsSurface => Term.Arguments.Count == 2;

    /// <summary>Whether a term needs more than a plain curve's block, or another rule beyond its data.</summary>
    public static bool Is(Term term) =>
        term is SmoothTerm and not { Arguments: [{ Period: null, Term.Lags.Count: > 0 }], By: null, Categories: [] };

    /// <summary>The parts that a fit has. A surface lacks the curves that other terms supply.</summary>
    public IEnumerable<Part> PartsIn(AdditiveFit fit) =>
        Parts.Where(part => fit.Settings[part.Position].Shape != Shape.Dropped);

    private static double[] Standardized(ReadOnlySpan<double> x) => UnitColumn.Of(x, Vectors.Mean(x)).Values;

    private ReadOnlyMemory<double> Column(SmoothArgument argument)
    {
        ReadOnlyMemory<double> finite = sample.Column(argument.Term);
        return argument.Period is null ? finite : argument.Evaluate(sample);
    }

    private void Add(Block block, SmoothArgument x, Term? by = null) =>
        Parts.Add(new Part(first + Parts.Count, block, x, by) { IsCategory = Term.Categories.Count > 0 });

    private void AddCurve(ReadOnlyMemory<double> multiplier, ReadOnlyMemory<double> x)
    {
        Block block = Block.Of(multiplier, x, Term.Arguments[0].Period, Term.Smoother);
        if (!block.AllowsCurve)
        {
            Messages.Add($"{Term.Name} has fewer than three distinct values and is taken as linear");
            block = Block.Of(multiplier, x, period: null, Term.Smoother);
        }

        Add(block, Term.Arguments[0], Term.By);
    }

    private void AddCategory(Term indicator, ReadOnlyMemory<double> x)
    {
        ReadOnlyMemory<double> m = sample.Column(indicator);
        Block block = Block.Of(m, x, Term.Arguments[0].Period, Term.Smoother);
        int rows = m.Span.Count(1.0);
        if (rows < LeastRowsOfCurve || !block.AllowsCurve)
        {
            string cause = rows < LeastRowsOfCurve
                ? Invariant($"{rows} of the {LeastRowsOfCurve} rows that a curve needs")
                : $"fewer than three distinct values of {Term.Arguments[0].Term.Name}";
            Messages.Add($"in {Term.Name}, the category {indicator.Name} has {cause}, and gets only a level");
            block = Block.Linear(m);
        }

        Add(block, Term.Arguments[0], indicator);
    }

    private void AddSurface(SmoothArgument x, SmoothArgument z)
    {
        foreach ((SmoothArgument own, SmoothArgument other) in new[] { (x, z), (z, x) })
        {
            Add(Block.Of(default, Column(own), own.Period, Term.Smoother), own);
            if (!Parts[^1].Block.AllowsCurve)
            {
                throw new ModelException(
                    $"in {Term.Name}, {own.Term.Name} has fewer than three distinct values. "
                    + $"Write {{curve: {other.Term.Name}, by: {own.Term.Name}}}");
            }
        }

        (Block ofX, Block ofZ) = (Parts[0].Block, Parts[1].Block);
        double correlation = Math.Abs(Vectors.Dot(Standardized(ofX.Argument.Span), Standardized(ofZ.Argument.Span)));
        if (correlation > Collinear)
        {
            throw new ModelException(
                $"in {Term.Name}, {x.Term.Name} and {z.Term.Name} are collinear, so the data lie on one line of the "
                + $"surface. Write {{curve: {x.Term.Name}}}");
        }

        if (correlation > NearlyCollinear)
        {
            Messages.Add($"in {Term.Name}, the variables are nearly collinear, so it is known along one line only");
        }

        Add(Block.Interaction(ofX, ofZ), x);
    }
}
