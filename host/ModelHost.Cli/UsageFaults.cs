using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace ModelHost.Cli;

/// <summary>Says what is wrong with a command line, blaming the word that was mistyped.</summary>
internal static partial class UsageFaults
{
    // Its value is itself an option, of another program.
    private const string TakesAnOption = "--sbatch";

    /// <returns>Nothing if the line is sound.</returns>
    public static string[] Of(ParseResult parsed, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        Option[] options =
            [.. command.Options.Union(parsed.RootCommandResult.Command.Options.Where(one => one.Recursive))];
        string[] words = [.. args.TakeWhile(word => word != "--")];

        // The parser takes a flag for the value of the option before it, and an unknown one for an argument.
        foreach ((string option, string next) in words.Zip(words.Skip(1)))
        {
            if (option != TakesAnOption && LongFlag().IsMatch(next)
                && options.Any(known => Names(known).Contains(option) && known.Arity.MinimumNumberOfValues > 0))
            {
                return [$"{option} needs a value, and {next} is a flag. If it is the value, write {option}={next}."];
            }
        }

        IEnumerable<string> strays = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens);
        if (strays.FirstOrDefault(word => Flag().IsMatch(word) && words.Contains(word) && !Path.Exists(word))
            is { } flag)
        {
            return [Spelling.Unknown("option", flag.Split('=')[0], options.Select(option => option.Name))];
        }

        string[] commands = [.. command.Subcommands.Where(sub => !sub.Hidden).Select(sub => sub.Name)];
        return parsed.UnmatchedTokens is not [var stray, ..] ? [.. parsed.Errors.Select(error => error.Message)]
            : command is RootCommand ? [Spelling.Unknown("command", stray, commands)]
            : [$"'{stray}' is one argument too many."];
    }

    private static IEnumerable<string> Names(Option option) => option.Aliases.Prepend(option.Name);

    [GeneratedRegex("^--[A-Za-z]")]
    private static partial Regex LongFlag();

    [GeneratedRegex("^--?[A-Za-z]")]
    private static partial Regex Flag();
}
