namespace ModelHost.Abstractions;

/// <summary>How a model reaches the steps beyond the first.</summary>
public enum Strategy
{
    /// <summary>It feeds its own forecasts back in.</summary>
    Iterated,

    /// <summary>It is fitted anew for each step, to what was known that many rows before.</summary>
    Direct,
}
