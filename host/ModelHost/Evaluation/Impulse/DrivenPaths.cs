namespace ModelHost.Evaluation;

/// <summary>Paths whose noise the host supplies, so that some can share it.</summary>
/// <param name="Origin">The last row of their history.</param>
/// <param name="Horizon">The number of steps.</param>
/// <param name="Count">The number of paths.</param>
/// <param name="FillNoise">Given a step, from 1, writes each target's shock for each path.</param>
internal sealed record DrivenPaths(int Origin, int Horizon, int Count, Action<int, double[][]> FillNoise)
{
    /// <summary>An amount to add to one input at the first step.</summary>
    public (int Column, double Change)? Pulse { get; init; }
}
