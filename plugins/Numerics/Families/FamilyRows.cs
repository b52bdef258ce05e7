namespace ModelHost.Numerics;

/// <summary>What a fitter reads of a model's family and offset.</summary>
internal static class FamilyRows
{
    /// <summary>The rows at which the targets, some terms and any offset were observed.</summary>
    /// <exception cref="ModelException">They are too few for those terms.</exception>
    public static Sample RowsFor(this Design design, IReadOnlyList<Term> terms) => Sample
        .Complete(design.Data, design.Specification.Offset is { } offset ? terms.Append(offset) : terms)
        .Require(terms.Count + 2);

    /// <summary>What the terms of a Gaussian model must explain: a target, less any offset.</summary>
    public static ReadOnlyMemory<double> ResponseOf(this Specification specification, Sample sample, int target)
    {
        if (specification.Offset is not { } offset)
        {
            return sample.Response(target);
        }

        double[] response = sample.Response(target).ToArray();
        Vectors.AddScaled(response, -1, sample.Column(offset).Span);
        return response;
    }

    /// <summary>The local scoring of one target of a model that has a family.</summary>
    public static LocalScoring ScoringOf(
        this Specification specification, Sample sample, int target, Workers workers) => new(
            new Likelihood(specification.Family!, sample.Response(target), workers),
            specification.Offset is { } offset ? sample.Column(offset) : default);
}
