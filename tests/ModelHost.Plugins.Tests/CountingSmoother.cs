namespace ModelHost.Plugins.Tests;

/// <summary>Counts the calls to another smoother, from any thread.</summary>
internal sealed class CountingSmoother(ISmoother inner) : ISmoother
{
    private int calls;

    public int Calls => calls;

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        Interlocked.Increment(ref calls);
        return inner.Smooth(x, y, weights, smoothness);
    }
}
