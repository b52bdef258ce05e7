namespace ModelHost.Plugins;

/// <summary>Finds the native libraries on which a plugin's figures may depend, but for the system's own.</summary>
internal static class NativeLibraries
{
    private static readonly EnumerationOptions Readable = new(), Nested = new() { RecurseSubdirectories = true };

    private static readonly string[] SearchVariables = ["LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"];
    private static readonly string[] Prefixes = ["", "lib"], Suffixes = ["", ".so", ".dylib", ".dll"];

    /// <summary>Those in its folders, which may load each other, and those that it imports from elsewhere.</summary>
    public static IEnumerable<string> Of(PluginFile file) => file.LibraryFolders
        .SelectMany(In)
        .Concat(file.Imports.SelectMany(import => Candidates(import, file)))
        .Where(File.Exists)
        .Distinct();

    // A package's libraries for each platform are built into runtimes/.
    private static IEnumerable<string> In(string folder)
    {
        string runtimes = Path.Combine(folder, "runtimes");
        return Directory.GetFiles(folder, "*", Readable)
            .Where(IsNative)
            .Concat(Directory.Exists(runtimes) ? Directory.GetFiles(runtimes, "*", Nested) : [])
            .Order(StringComparer.Ordinal);
    }

    private static bool IsNative(string path) => Path.GetExtension(path) is ".so" or ".dylib"
        || Path.GetFileName(path).Contains(".so.", StringComparison.Ordinal);

    // The forms of a name that the runtime tries, in the places that a user can point it to.
    private static IEnumerable<string> Candidates(string import, PluginFile file)
    {
        IEnumerable<string> searched = SearchVariables.SelectMany(variable =>
            Environment.GetEnvironmentVariable(variable)?.Split(':', StringSplitOptions.RemoveEmptyEntries) ?? []);
        return
            from folder in file.LibraryFolders.Concat(searched).Concat(Path.GetFileName(import) == import ? [] : [""])
            from prefix in Prefixes
            from suffix in Suffixes
            select Path.GetFullPath(Path.Combine(folder, prefix + import + suffix));
    }
}
