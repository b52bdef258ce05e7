namespace ModelHost.Abstractions;

/// <summary>A quantity that a model estimates at each time, such as the probability of a hidden regime.</summary>
/// <param name="Quantity">Its name in trajectories.csv, and the title of its plot.</param>
/// <param name="Values">Its value at each row of <see cref="Residuals.Sample"/>.</param>
public sealed record Trajectory(string Quantity, ReadOnlyMemory<double> Values);
