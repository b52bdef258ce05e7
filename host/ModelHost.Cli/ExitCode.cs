namespace ModelHost.Cli;

internal enum ExitCode
{
    Done = 0,
    SomeFailed = 1,
    BadInput = 2,

    /// <summary>The system failed, as with a full disk, too little memory or lost shards.</summary>
    SystemFault = 3,
    Interrupted = 130,
}
