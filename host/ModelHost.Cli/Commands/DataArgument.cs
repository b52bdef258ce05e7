using System.Text.RegularExpressions;

namespace ModelHost.Cli.Commands;

/// <summary>The data file that a command is given.</summary>
internal static partial class DataArgument
{
    /// <summary>The path itself, unless it is a study's.</summary>
    /// <exception cref="InputException">It is.</exception>
    public static string Checked(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML" or ".JSON"
        && new FileInfo(path) is { Exists: true, Length: > 0 and <= Limits.StudyBytes }
        && File.ReadAllText(path) is var text
        && DataSection().IsMatch(text)
            ? throw new InputException(
                new Place(path),
                $"this is a study, not a data file. `modelhost run {path}` runs it, and its `data` names the series")
            : path;

    // A section `data` that goes on to name a file or a simulation.
    [GeneratedRegex("""(^data\s*:|"data"\s*:\s*\{)[\s\S]*?\b(file|simulate)"?\s*:""", RegexOptions.Multiline)]
    private static partial Regex DataSection();
}
