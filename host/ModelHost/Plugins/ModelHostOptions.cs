namespace ModelHost;

/// <summary>Where the host finds plugins.</summary>
public sealed record ModelHostOptions
{
    /// <summary>
    /// The folder of the plugins.json that names the built-in plugins: by default, the program's own.
    /// </summary>
    public string BuiltInFolder { get; init; } = AppContext.BaseDirectory;

    /// <summary>More plugins: folders, assemblies, lone .cs, .R or .py files, or plugins.json files.</summary>
    public IReadOnlyList<string> PluginPaths { get; init; } = [];

    /// <summary>
    /// Where compiled lone .cs plugins are kept, or null to keep none. By default it is the folder that the environment
    /// variable MODELHOST_CACHE names, or else one in the user's local application data.
    /// </summary>
    public string? CacheFolder { get; init; } = DefaultCacheFolder();

    /// <summary>
    /// Is told of each outside plugin before any of its code runs, and of a plugin project whose build is out of date.
    /// It may be called on any thread.
    /// </summary>
    public Action<string>? OnNote { get; init; }

    private static string? DefaultCacheFolder()
    {
        string local = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return Environment.GetEnvironmentVariable("MODELHOST_CACHE") is { Length: > 0 } named ? named
            : local.Length > 0 ? Path.Combine(local, "modelhost", "compiled")
            : null;
    }
}
