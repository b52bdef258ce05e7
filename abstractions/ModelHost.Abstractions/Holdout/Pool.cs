namespace ModelHost.Abstractions;

/// <summary>The members of a pool at one fit, which the host lends to a combiner to try out.</summary>
public abstract class Pool
{
    /// <summary>The names of the members that could be fitted. There is at least one.</summary>
    public abstract IReadOnlyList<string> Members { get; }

    /// <summary>The rows that the pool is fitted to, on the original scale.</summary>
    public abstract Frame Data { get; }

    /// <summary>The only source of randomness.</summary>
    public abstract RandomSource Random { get; }

    /// <summary>The positions of the members that a name stands for: one model, or all that its lists give.</summary>
    /// <exception cref="ModelException">The study gave the pool no such member.</exception>
    public abstract IReadOnlyList<int> Named(string name);

    /// <summary>Fits each member again to some of the rows, and forecasts others.</summary>
    /// <returns>One record for each member.</returns>
    public abstract IReadOnlyList<HeldOutForecasts> HoldOut(HoldoutRequest request);

    /// <summary>Fits a member's variance again to some of its residuals, and follows it through later ones.</summary>
    /// <param name="member">The member's position.</param>
    /// <param name="split">Given the number of residuals, splits them. The held ones must follow the fitted.</param>
    /// <returns>One record for each target, or none if the member has no variance.</returns>
    /// <exception cref="ModelException">The variance cannot be fitted to those residuals.</exception>
    public abstract IReadOnlyList<HeldOutScales> HoldOutVariance(int member, Func<int, Split> split);
}

/// <summary>Which held-out forecasts a combiner wants.</summary>
/// <param name="Split">Rows of <see cref="Pool.Data"/>.</param>
public sealed record HoldoutRequest(Split Split)
{
    /// <summary>How many steps to forecast from the row before each held one.</summary>
    public int Horizon { get; init; } = 1;

    /// <summary>Takes only the first origin of every so many.</summary>
    public int Every { get; init; } = 1;

    /// <summary>
    /// Whether to keep only the forecasts that all members made, so that their lists run in step. A member that made
    /// none, or whose paths all exploded at some origin, then has an empty list and a fault.
    /// </summary>
    public bool Aligned { get; init; } = true;

    /// <summary>Whether to draw a few mirrored paths in place of each member's own: quick, but rough.</summary>
    public bool Mirrored { get; init; }

    /// <summary>What gives each forecast its <see cref="HeldOutForecast.Loss"/>, from all its paths.</summary>
    public IScore? Score { get; init; }
}

/// <summary>One member's forecasts of held-out rows, by origin, then target, then step.</summary>
/// <param name="Forecasts">The forecasts.</param>
/// <param name="Fault">Why there are none, if it failed.</param>
public sealed record HeldOutForecasts(IReadOnlyList<HeldOutForecast> Forecasts, string? Fault)
{
    /// <summary>Whether the fault is that all its paths from some origin exploded.</summary>
    public bool HasExploded { get; init; }
}

/// <summary>A forecast of a held-out row, on the original scale.</summary>
/// <param name="Target">Which target.</param>
/// <param name="Row">The row of <see cref="Pool.Data"/> that was forecast.</param>
/// <param name="Step">How many rows after its origin that lies.</param>
/// <param name="Actual">The row's value.</param>
/// <param name="Mean">The mean of the paths.</param>
/// <param name="Median">Their median.</param>
public sealed record HeldOutForecast(int Target, int Row, int Step, double Actual, double Mean, double Median)
{
    /// <summary>Its loss by the request's score, if there is one.</summary>
    public double? Loss { get; init; }
}

/// <summary>A variance's scales for one target's residuals: first those that it was fitted to, then the held.</summary>
/// <param name="Variance">The variance's name.</param>
/// <param name="Residuals">The residuals.</param>
/// <param name="Scales">The conditional standard deviation of each.</param>
/// <param name="Fitted">How many were fitted.</param>
public sealed record HeldOutScales(
    string Variance, IReadOnlyList<double> Residuals, IReadOnlyList<double> Scales, int Fitted);
