namespace ModelHost.Abstractions;

/// <summary>How smooth a curve was made, in its smoother's own terms.</summary>
/// <param name="Name">Such as <c>bandwidth</c>, <c>span</c> or <c>lambda</c>.</param>
/// <param name="Value">In the units of the smoother's option of that name, if it has one.</param>
public sealed record SmoothingParameter(string Name, double Value);

/// <summary>A prepared smoother that says what a smoothness means for its x, for <c>terms.csv</c>.</summary>
public interface IParameterizedSmoother : IPreparedSmoother
{
    /// <summary>The parameter with which <see cref="IPreparedSmoother.Smooth"/> would smooth this y.</summary>
    SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness);
}
