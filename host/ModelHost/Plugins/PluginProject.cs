namespace ModelHost.Plugins;

/// <summary>A plugin's project, whose latest build stands for it.</summary>
internal static class PluginProject
{
    private const string Output = "bin", Intermediate = "obj";

    private static readonly EnumerationOptions Readable = new(), Nested = new() { RecurseSubdirectories = true };

    /// <summary>The project file in a folder, if it is a plugin's.</summary>
    public static string? In(string folder) => Directory.GetFiles(folder, "*.csproj", Readable)
        .Order(StringComparer.Ordinal)
        .FirstOrDefault(project => File.ReadAllText(project).Contains(Contracts.Name, StringComparison.Ordinal));

    public static string? LatestBuild(string project)
    {
        string output = Path.Combine(Path.GetDirectoryName(project)!, Output);
        return Directory.Exists(output)
            ? Directory.GetFiles(output, Path.GetFileNameWithoutExtension(project) + ".dll", Nested)
                .MaxBy(File.GetLastWriteTimeUtc)
            : null;
    }

    /// <summary>
    /// A warning if a file is a project's build, and older than its sources; otherwise null. It is no refusal, since
    /// copying a folder can change the times of its files.
    /// </summary>
    public static string? StaleWarning(string build)
    {
        DirectoryInfo? output = new FileInfo(build).Directory;
        while (output is { Name: not Output })
        {
            output = output.Parent;
        }

        string name = Path.GetFileNameWithoutExtension(build) + ".csproj";
        if (output?.Parent?.FullName is not { } home || !File.Exists(Path.Combine(home, name)))
        {
            return null;
        }

        string project = Path.Combine(home, name);
        string newest = Directory.GetDirectories(home, "*", Readable)
            .Where(inner => Path.GetFileName(inner) is not (Output or Intermediate))
            .SelectMany(inner => Directory.GetFiles(inner, "*.cs", Nested))
            .Concat(Directory.GetFiles(home, "*.cs", Readable))
            .Append(project)
            .MaxBy(File.GetLastWriteTimeUtc)!;
        return File.GetLastWriteTimeUtc(newest) > File.GetLastWriteTimeUtc(build)
            ? $"{newest} has changed since its project was built, so the old build is used. "
                + $"Run `dotnet build \"{project}\"`"
            : null;
    }
}
