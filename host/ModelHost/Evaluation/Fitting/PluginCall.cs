using System.Runtime.ExceptionServices;
using ModelHost.Plugins;

namespace ModelHost.Evaluation;

/// <summary>
/// A stretch of a job in which plugin code runs. It is what <c>time-limit</c> bounds, and what fails when a plugin
/// ends its process. Either way the caller sees a <see cref="ModelException"/>, as if the plugin had thrown.
/// </summary>
/// <param name="Action">What is done, as a message names it: "fit", "forecast" and so on.</param>
/// <param name="Owner">The model or test that it is done for.</param>
internal sealed record PluginCall(string Action, string Owner)
{
    private static readonly AsyncLocal<IPluginCallWatcher?> Watcher = new();

    /// <summary>Puts a watcher around the calls of this thread, and of the threads that it starts.</summary>
    public static void WatchWith(IPluginCallWatcher watcher) => Watcher.Value = watcher;

    /// <param name="seconds">The time limit, if there is one.</param>
    /// <param name="workers">The job's threads.</param>
    /// <param name="code">Gets those threads, with a signal that is also set when the time is up.</param>
    public T Run<T>(double? seconds, Workers workers, Func<Workers, T> code) => CallLog.For(
        Action,
        () => Watcher.Value is { } watcher
            ? watcher.Around(this, () => RunWithin(seconds, workers, code))
            : RunWithin(seconds, workers, code));

    private T RunWithin<T>(double? seconds, Workers workers, Func<Workers, T> code)
    {
        try
        {
            if (seconds is not double limit)
            {
                return CallCancellation.Run(workers, code);
            }

            if (TimeLimit.TryRun(limit, workers, limited => CallCancellation.Run(limited, code), out T result))
            {
                return result;
            }
        }
        catch (ModelException fault) when (SystemFaults.LackOfMemory(fault) is { } lack)
        {
            // Other jobs may have taken the memory, so this is no verdict on the model.
            ExceptionDispatchInfo.Throw(lack);
        }

        Watcher.Value?.Overran();
        throw new ModelException(FormattableString.Invariant($"the {Action} passed its `time-limit` of {seconds} s"));
    }
}

/// <summary>Follows the plugin calls of a job.</summary>
internal interface IPluginCallWatcher
{
    /// <summary>Runs a call, or throws in its place.</summary>
    T Around<T>(PluginCall call, Func<T> run);

    /// <summary>A call passed its time limit, and may still be running.</summary>
    void Overran();
}
