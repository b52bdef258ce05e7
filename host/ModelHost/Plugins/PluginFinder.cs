namespace ModelHost.Plugins;

/// <summary>Lists the files under a path that may hold plugins.</summary>
/// <param name="isCandidate">Whether a file is of a format that holds plugins.</param>
/// <param name="libraryFolders">The folders of libraries that the plugins share.</param>
/// <param name="isBuiltIn">Whether the plugins came with the tool.</param>
internal sealed class PluginFinder(Func<string, bool> isCandidate, IEnumerable<string> libraryFolders, bool isBuiltIn)
{
    private static readonly EnumerationOptions Readable = new();

    private readonly string[] shared = [.. libraryFolders.Distinct().Where(Directory.Exists)];

    /// <summary>
    /// A file is taken as it is. A folder yields its source files and assemblies, and from each folder in it the
    /// assembly of that folder's name or the output of its plugin project.
    /// </summary>
    public IEnumerable<PluginFile> Find(string path)
    {
        bool named = File.Exists(path);
        string[] libraries = [.. shared.SelectMany(folder => Directory.GetFiles(folder, "*.dll"))];
        return (named ? [path] : Search(path))
            .Order(StringComparer.Ordinal)
            .Select(file => PluginFile.IsProject(file) ? PluginProject.LatestBuild(file) ?? file : file)
            .Select(file => new PluginFile(file, [.. Neighbours(file), .. libraries], isBuiltIn)
            {
                IsNamed = named,
                LibraryFolders = [Path.GetDirectoryName(file)!, .. shared],
            });
    }

    private static string? AssemblyIn(string folder) =>
        Path.Combine(folder, Path.GetFileName(folder) + ".dll") is var path && File.Exists(path) ? path : null;

    private static IEnumerable<string> Neighbours(string file) =>
        file.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
            ? Directory.GetFiles(Path.GetDirectoryName(file)!, "*.dll").Where(library => library != file)
            : [];

    private IEnumerable<string> Search(string folder) =>
        (PluginProject.In(folder) ?? AssemblyIn(folder)) is { } only
            ? [only]
            : Directory.GetDirectories(folder, "*", Readable)
                .Select(inner => AssemblyIn(inner) ?? PluginProject.In(inner))
                .OfType<string>()
                .Concat(Directory.GetFiles(folder, "*", Readable).Where(isCandidate));
}
