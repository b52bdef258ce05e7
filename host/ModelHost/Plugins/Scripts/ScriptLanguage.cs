namespace ModelHost.Plugins.Scripts;

/// <summary>A language in which plugins may be written. All else that is its own is in its end of the bridge.</summary>
/// <param name="Name">Its name in a sentence.</param>
/// <param name="Extension">How the names of its files end.</param>
/// <param name="Programs">The names of its interpreter on the PATH, with the usual one first.</param>
/// <param name="Variable">The environment variable that names another interpreter.</param>
internal sealed record ScriptLanguage(string Name, string Extension, IReadOnlyList<string> Programs, string Variable)
{
    public static ScriptLanguage R { get; } = new("R", ".R", ["Rscript"], "MODELHOST_R")
    {
        Arguments = ["-e", "eval(parse(commandArgs(TRUE)[1]),new.env(parent=baseenv()))"],
        FirstIndex = 1,
        Record = "a named list",
        StartupFiles = [".Rprofile", ".Renviron"],
    };

    // On Windows, `python3` is often a stub that only offers to install it.
    public static ScriptLanguage Python { get; } =
        new("Python", ".py", OperatingSystem.IsWindows() ? ["python", "python3"] : ["python3"], "MODELHOST_PYTHON")
        {
            Arguments = ["-u", "-B"],
            Record = "a dict",
        };

    public static IReadOnlyList<ScriptLanguage> All { get; } = [R, Python];

    /// <summary>What the interpreter is given before the bridge's file.</summary>
    public required IReadOnlyList<string> Arguments { get; init; }

    /// <summary>What it calls a collection of named values.</summary>
    public required string Record { get; init; }

    /// <summary>The number of a first row or column.</summary>
    public int FirstIndex { get; init; }

    /// <summary>The files that the interpreter reads in the folder where it starts.</summary>
    public IReadOnlyList<string> StartupFiles { get; init; } = [];

    /// <summary>The full path of the interpreter.</summary>
    /// <exception cref="ModelException">There is none.</exception>
    public string FindInterpreter()
    {
        string? named = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } value ? value : null;
        string usual = Programs[0];
        return (named is null ? Programs : [named]).SelectMany(PathsOf).FirstOrDefault(File.Exists)
            ?? throw new ModelException(named is null
                ? $"`{usual}` is not on the PATH. Install {Name}, or set {Variable} to the path of its `{usual}`"
                : $"{Variable} names '{named}', and there is no such program. Set it to the path of `{usual}`");
    }

    /// <summary>Where to start: in the nearest folder, from a script's own upwards, that has a startup file.</summary>
    public string ProjectOf(string folder)
    {
        // Anyone could have put one in a folder such as /tmp.
        static bool IsPublic(string path) =>
            !OperatingSystem.IsWindows() && File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherWrite);

        for (string? path = folder; path is not null; path = Path.GetDirectoryName(path))
        {
            if (StartupFiles.Any(file => File.Exists(Path.Combine(path, file))) && (path == folder || !IsPublic(path)))
            {
                return path;
            }
        }

        return folder;
    }

    private static IEnumerable<string> PathsOf(string program)
    {
        string[] folders = Path.GetFileName(program) == program
            ? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? []
            : [""];
        string[] suffixes = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        return folders.SelectMany(
            _ => suffixes, (folder, suffix) => Path.GetFullPath(Path.Combine(folder, program + suffix)));
    }
}
