using System.CommandLine;
using System.CommandLine.Invocation;
using ModelHost.Cli.Commands;

namespace ModelHost.Cli;

/// <summary>
/// Parses the command line, runs the command, and turns whatever ends it into a message and an exit code.
/// </summary>
internal static class Shell
{
    public static int Run(RootCommand root, string[] args)
    {
        root.Add(Messages.Quiet);
        root.Add(Messages.Verbose);
        HelpPage.Install(root);
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, configuration);
        if (parsed.Action is { Terminating: true } and not ParseErrorAction
            && parsed.Action != parsed.CommandResult.Command.Action)
        {
            return parsed.Invoke();
        }

        if (UsageFaults.Of(parsed, args) is [_, ..] faults)
        {
            return (int)Refuse(parsed.CommandResult.Command, faults);
        }

        using var interruption = new Interruption();
        SuddenExit.SurviveFileSizeLimit();
        var command = (ToolCommand)parsed.CommandResult.Command;
        ExitCode Run() => Guard(command, parsed, interruption.Token);

        // A run learns how a plugin ended its child from the child's own exit code and last words.
        return (int)(command is JobsCommand ? Run() : SuddenExit.Guard(Run));
    }

    private static ExitCode Guard(ToolCommand command, ParseResult parsed, CancellationToken cancellation)
    {
        try
        {
            Messages.Configure(parsed);
            return command.Run(parsed, cancellation);
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine($"Interrupted. {command.AfterInterrupt}".TrimEnd());
            return ExitCode.Interrupted;
        }
        catch (Exception fault) when (SystemFaults.Describe(fault) is { } sentence)
        {
            Console.Error.WriteLine($"{sentence} {command.AfterFault}".TrimEnd());
            return ExitCode.SystemFault;
        }
        catch (Exception fault) when (fault is InputException or ModelException)
        {
            Console.Error.WriteLine(fault.Message);
            return fault is InputException ? ExitCode.BadInput : ExitCode.SomeFailed;
        }
    }

    private static ExitCode Refuse(Command command, string[] messages)
    {
        foreach (string message in messages)
        {
            Console.Error.WriteLine(message);
        }

        Console.Error.WriteLine($"See `{Invocation(command)} --help`.");
        return ExitCode.BadInput;
    }

    private static string Invocation(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{Invocation(parent)} {command.Name}" : HelpPage.ToolName;
}
