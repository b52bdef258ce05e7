namespace ModelHost.Numerics;

/// <summary>What the fitters whose coefficients depend on a threshold variable have in common.</summary>
internal static class ThresholdVariables
{
    // A search past this takes more than a quarter of an hour even on the fewest rows (docs/study-file.md).
    private const double MostWork = 3e10;

    /// <summary>Adds the lags that the candidates read to a regression's needs.</summary>
    /// <param name="specification">The model.</param>
    /// <param name="candidates">The threshold variables to try.</param>
    /// <param name="fitsEachOrder">False if one fit at the highest order gives the lower ones too.</param>
    /// <exception cref="ModelException">A candidate reads no data, or the search would take too long.</exception>
    public static DataNeeds Needs(Specification specification, IReadOnlyList<Term> candidates, bool fitsEachOrder)
    {
        DataNeeds needs = specification.RegressionNeeds();
        IEnumerable<int> orders = fitsEachOrder ? specification.Orders.Values : [specification.Orders.To];
        int terms = specification.AllTerms.Count;
        double TermsAt(int order) => terms - ((specification.Orders.To - order) * specification.Targets.Count);
        if (candidates.Count * orders.Sum(order => Math.Pow(TermsAt(order), 3)) > MostWork)
        {
            throw new ModelException(
                $"a search among {candidates.Count * orders.Count()} fits of up to {terms} terms would take too long. "
                + "Give one `order` and one threshold variable in `by`, or list the lags that matter in `terms`");
        }

        // A function of time, such as trend(), reads no column either, but is marked linear.
        return candidates.FirstOrDefault(candidate => candidate is { Lags.Count: 0, IsLinear: false }) is Term constant
            ? throw new ModelException($"`by` is the constant {constant.Name}. Give a lag or a known input")
            : needs with { Memory = Math.Max(needs.Memory, candidates.Max(candidate => candidate.Memory)) };
    }

    /// <summary>
    /// The rows at which every term and every candidate exists, so that all are compared on the same.
    /// </summary>
    /// <exception cref="ModelException">The rows are too few, or a target is constant in them.</exception>
    public static Sample CommonRows(Design design, IEnumerable<Term> candidates, int leastRows)
    {
        var sample = Sample.Complete(design.Data, [.. design.Specification.AllTerms, .. candidates]);
        if (sample.Count < leastRows)
        {
            throw new ModelException(
                $"only {sample.Count} of the {design.Data.Length} rows have all their lags, and the model needs "
                + $"{leastRows}. Use fewer terms or more data");
        }

        for (int target = 0; target < design.Data.TargetCount; target++)
        {
            ReadOnlySpan<double> response = sample.Response(target).Span;
            if (!response.ContainsAnyExcept(response[0]))
            {
                throw new ModelException(
                    FormattableString.Invariant($"{design.Data.Names[target]} is constant ({response[0]} in all ")
                    + $"{sample.Count} rows), so there is nothing to model. Check the target and the time range");
            }
        }

        return sample;
    }

    /// <summary>The candidates that are not constant.</summary>
    /// <exception cref="ModelException">All are.</exception>
    public static Term[] Varying(Sample sample, IReadOnlyList<Term> candidates)
    {
        Term[] varying = [.. candidates.Where(by => Vectors.CentredSumOfSquares(sample.Column(by).Span) > 0)];
        return varying.Length > 0 ? varying : throw new ModelException(
            $"the threshold variable {candidates[0].Name} is constant in all {sample.Count} rows. "
            + "Give another with `by`");
    }

    /// <summary>The message for a term that has no coefficient of its own.</summary>
    public static string Dropped(Term term) =>
        $"{term.Name} is constant, or collinear with earlier terms, and was dropped";

    /// <summary>Names the chosen variable, with its delay if it is a plain lag.</summary>
    public static Finding Describe(Term chosen, IReadOnlyList<Term> candidates) => new(
        "threshold-variable",
        chosen.Name,
        chosen.AsLag?.Steps,
        candidates.Count == 1
            ? "the only candidate"
            : $"the selector's choice among {string.Join(", ", candidates.Select(candidate => candidate.Name))}");
}
