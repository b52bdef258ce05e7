namespace ModelHost.Evaluation;

/// <summary>Bounds the time of a call, even to a plugin that never looks at its cancellation signal.</summary>
internal static class TimeLimit
{
    /// <returns>Whether the call ended in time.</returns>
    public static bool TryRun<T>(double seconds, Workers workers, Func<Workers, T> call, out T result)
    {
        // The call gets a thread of its own, which is told to stop and then left behind if it overruns.
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(workers.Cancellation);
        Workers limited = workers.Until(deadline.Token);
        Task<T> task = Task.Factory.StartNew(
            () => call(limited), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([task], (int)Math.Ceiling(seconds * 1000), workers.Cancellation) < 0)
        {
            deadline.Cancel();
            result = default!;
            return false;
        }

        result = task.GetAwaiter().GetResult();
        return true;
    }
}
