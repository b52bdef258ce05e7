using System.CommandLine;

namespace ModelHost.Cli.Commands;

/// <summary>
/// The flags that say how to read a data file. They are made from the study's keys, so cannot differ.
/// </summary>
internal sealed class DataFlags
{
    private readonly List<(string Key, Option Flag)> flags = [];

    /// <summary>Adds the flags to a command.</summary>
    public DataFlags(Command command)
    {
        foreach (OptionDescription key in SeriesFile.Keys)
        {
            Option flag = key.ValueType == typeof(bool)
                ? new Option<bool>($"--{key.Key}")
                : new Option<string[]>($"--{key.Key}") { HelpName = key.ValueType == typeof(int) ? "n" : "value" };
            flag.Description = key.Description;
            flags.Add((key.Key, flag));
            command.Add(flag);
        }
    }

    /// <summary>The flags that were given, as keys of a study's <c>data</c>.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Read(ParseResult parsed) =>
    [
        .. from flag in flags
           let given = parsed.GetResult(flag.Flag)
           where given is { Implicit: false }
           from value in given.Tokens.Select(token => token.Value).DefaultIfEmpty("true")
           select KeyValuePair.Create(flag.Key, value),
    ];
}
