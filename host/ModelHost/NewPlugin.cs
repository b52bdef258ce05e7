namespace ModelHost;

/// <summary>How <see cref="StudyHost.CreatePlugin"/> writes a plugin.</summary>
public sealed record NewPluginOptions
{
    /// <summary>The folder to write into, which must exist: by default, the working folder.</summary>
    public string Folder { get; init; } = "";

    /// <summary>Whether to write a project to build, in place of a lone file.</summary>
    public bool AsProject { get; init; }

    /// <summary><c>r</c> or <c>python</c> for a script; null or <c>csharp</c> for C#.</summary>
    public string? Language { get; init; }
}

/// <summary>A plugin that <see cref="StudyHost.CreatePlugin"/> wrote.</summary>
public sealed class NewPlugin
{
    internal NewPlugin(string path, string name, bool isRegistered) =>
        (Path, Name, IsRegistered) = (path, name, isRegistered);

    /// <summary>Its file, or its project's folder.</summary>
    public string Path { get; }

    /// <summary>Its name in studies.</summary>
    public string Name { get; }

    /// <summary>
    /// Whether the folder's plugins.json now finds it. One with comments is left alone, since they would be lost.
    /// </summary>
    public bool IsRegistered { get; }
}
