namespace ModelHost.Plugins;

/// <summary>
/// The signal to stop the plugin call that is under way. A smoother or a predictor is handed none, yet one that waits
/// for another process must end it when time is up.
/// </summary>
internal static class CallCancellation
{
    private static readonly AsyncLocal<CancellationToken> Signal = new();

    public static CancellationToken Current => Signal.Value;

    /// <summary>Runs code under the workers' signal, on its thread and those that it starts.</summary>
    public static T Run<T>(Workers workers, Func<Workers, T> code)
    {
        CancellationToken outer = Signal.Value;
        if (outer == workers.Cancellation)
        {
            return code(workers);
        }

        Signal.Value = workers.Cancellation;
        try
        {
            return code(workers);
        }
        finally
        {
            Signal.Value = outer;
        }
    }
}
