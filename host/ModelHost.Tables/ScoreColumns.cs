namespace ModelHost.Tables;

/// <summary>The columns of scores that every backtest has.</summary>
internal static class ScoreColumns
{
    public const string Bias = "bias", Mse = "mse", Mae = "mae", Mase = "mase", Crps = "crps";

    /// <summary>A level in percent follows it, as in <see cref="Coverage80"/>.</summary>
    public const string Coverage = "coverage";

    public const string Coverage80 = "coverage80", Coverage95 = "coverage95";

    public static IReadOnlyList<string> Fixed { get; } = [Bias, Mse, Mae, Mase, Crps, Coverage80, Coverage95];

    /// <summary>
    /// The name of a score's loss in comparisons.csv. A scale changes no comparison, so the MASE has none of its own.
    /// </summary>
    public static string LossOf(string score) => score == Mase ? Mae : score;
}
