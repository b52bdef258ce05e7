namespace ModelHost;

/// <summary>What a shock does to one target at one step: a row of responses.csv.</summary>
public sealed record ImpulseResponse
{
    internal ImpulseResponse()
    {
    }

    /// <summary>The target that responds.</summary>
    public string Variable { get; internal init; } = "";

    /// <summary>The target or input that was shocked.</summary>
    public string Shock { get; internal init; } = "";

    /// <summary>The size of the shock, in standard deviations.</summary>
    public double Size { get; internal init; }

    /// <summary>The state in which the shock came; empty for all histories.</summary>
    public string State { get; internal init; } = "";

    /// <summary>The steps since the shock, from 0.</summary>
    public int Step { get; internal init; }

    /// <summary>The mean change in the target, on its original scale.</summary>
    public double Response { get; internal init; }

    /// <summary>The pointwise 95% band; null if there is none.</summary>
    public Interval? Interval95 { get; internal init; }

    /// <summary>How many histories the response is averaged over.</summary>
    public int Histories { get; internal init; }

    /// <summary>Whether the response and its band are of the sum of the changes from step 0 to this one.</summary>
    public bool IsCumulative { get; internal init; }
}

/// <summary>A model's impulse responses.</summary>
public sealed record ImpulseResult
{
    internal ImpulseResult()
    {
    }

    /// <summary>One for each state, shock, size, target and step.</summary>
    public IReadOnlyList<ImpulseResponse> Responses { get; internal init; } = [];

    /// <summary>What the user should hear: that paths exploded, or why there are no bands.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
