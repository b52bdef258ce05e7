using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>The indexes of a model of one order, on one set of rows. All targets share them.</summary>
internal sealed class IndexDesign
{
    private readonly IReadOnlyList<Term> terms;
    private readonly LeastSquares linear;

    public IndexDesign(Specification specification, int order, Sample sample)
    {
        Order = order;
        Sample = sample;
        terms = specification.TermsAt(order);
        var columns = new ReadOnlyMemory<double>[terms.Count];
        for (int k = 0; k < columns.Length; k++)
        {
            columns[k] = sample.Column(terms[k]);
        }

        linear = new LeastSquares(sample.Count, columns, intercept: true);

        // The terms come lag by lag, and then the study's own, each of which has a link to itself.
        int lagged = terms.Count - specification.Terms.Count;
        for (int start = 0, end = 1; end <= terms.Count; end++)
        {
            if (end >= lagged || terms[end].Memory != terms[start].Memory)
            {
                string lag = FormattableString.Invariant($"lag{terms[start].Memory}");
                Add(start < lagged ? lag : terms[start].Name, start, end);
                start = end;
            }
        }
    }

    public int Order { get; }

    public Sample Sample { get; }

    /// <summary>The name of every candidate index, with or without a space.</summary>
    public List<string> Names { get; } = [];

    /// <summary>The indexes that have a column which is neither constant nor collinear with earlier ones.</summary>
    public List<IndexSpace> Spaces { get; } = [];

    /// <summary>Names the columns that were dropped, and those too coarse for a curve.</summary>
    public IEnumerable<string> Messages() =>
    [
        .. linear.DescribeDependent([.. terms.Select(term => term.Name)]),
        .. Spaces
            .Where(space => !space.AllowsCurve && !space.Terms[0].IsLinear)
            .Select(space => $"{space.Terms[0].Name} has only two distinct values and was made linear"),
    ];

    private void Add(string name, int start, int end)
    {
        List<Term> usable = [];
        for (int k = start; k < end; k++)
        {
            if (!linear.IsDependent(k))
            {
                usable.Add(terms[k]);
            }
        }

        Names.Add(name);
        if (usable.Count > 0)
        {
            Spaces.Add(new IndexSpace(name, usable, Sample));
        }
    }
}
