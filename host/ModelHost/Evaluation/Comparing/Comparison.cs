namespace ModelHost.Evaluation;

/// <summary>A model against the others in the loss of a score, at one step or, if that is null, over all.</summary>
internal sealed record Comparison(string Model, int Target, int? Step, int Score)
{
    /// <summary>The origins shared with the baseline.</summary>
    public required int Count { get; init; }

    public required double? RelativeLoss { get; init; }

    public required DieboldMariano Test { get; init; }

    public required double? ConfidenceSetPValue { get; init; }

    /// <summary>The mean loss at the origins that every model shares.</summary>
    public required double? SharedLoss { get; init; }
}
