namespace ModelHost;

/// <summary>
/// Bounds on a study, well above real use, so that a slip is refused at once. docs/study-file.md lists them.
/// </summary>
internal static class Limits
{
    public const int ExpressionTokens = 1_000;
    public const int ExpressionDepth = 64;
    public const int Lag = 10_000;
    public const int Terms = 2_000;
    public const int Models = 10_000;
    public const int Horizon = 100_000;
    public const int Scenarios = 1_000;
    public const int Replicates = 1_000_000;
    public const int SimulatedRows = 50_000_000;
    public const int SimulatedValues = 200_000_000;
    public const int StudyBytes = 4 << 20;
    public const int YamlDepth = 32;

    /// <summary>The values in a study, counting each use of an alias in full.</summary>
    public const int YamlNodes = 200_000;
}
