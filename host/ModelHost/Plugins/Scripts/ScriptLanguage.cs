namespace ModelHost.Plugins.Scripts;

/// <summary>A language in which plugins may be written. All else that is its own is in its end of the bridge.</summary>
/// <param name="Name">Its name in a sentence.</param>
/// <param name="Extension">How the names of its files end.</param>
/// <param name="Program">Its interpreter on the PATH.</param>
/// <param name="Variable">The environment variable that names another interpreter.</param>
/// <param name="Arguments">What the interpreter is given before the bridge's file.</param>
internal sealed record ScriptLanguage(
    string Name, string Extension, string Program, string Variable, IReadOnlyList<string> Arguments)
{
    public static ScriptLanguage R { get; } =
        new("R", ".R", "Rscript", "MODELHOST_R", ["-e", "eval(parse(commandArgs(TRUE)[1]),new.env(parent=baseenv()))"]);

    public static ScriptLanguage Python { get; } = new("Python", ".py", "python3", "MODELHOST_PYTHON", ["-u", "-B"]);

    public static IReadOnlyList<ScriptLanguage> All { get; } = [R, Python];

    /// <summary>The full path of the interpreter.</summary>
    /// <exception cref="ModelException">There is none.</exception>
    public string FindInterpreter()
    {
        string? named = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } value ? value : null;
        string program = named ?? Program;
        string[] folders = Path.GetFileName(program) == program
            ? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? []
            : [""];
        string[] suffixes = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        return folders
            .SelectMany(_ => suffixes, (folder, suffix) => Path.GetFullPath(Path.Combine(folder, program + suffix)))
            .FirstOrDefault(File.Exists)
            ?? throw new ModelException(named is null
                ? $"`{Program}` is not on the PATH. Install {Name}, or set {Variable} to the path of its `{Program}`"
                : $"{Variable} names '{named}', and there is no such program. Set it to the path of `{Program}`");
    }
}
