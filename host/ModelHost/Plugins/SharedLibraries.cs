using System.Reflection;

namespace ModelHost.Plugins;

/// <summary>The libraries that the host lends to every plugin. Each is loaded, and so compiled, once.</summary>
internal static class SharedLibraries
{
    public const string Numerics = "ModelHost.Numerics";

    // Before this release Numerics was no package, and had other types.
    private static readonly Version FirstPackage = new(0, 2);

    private static readonly string[] ThirdParty =
        ["System.ComponentModel.Composition", "MathNet.Numerics", "System.Numerics.Tensors"];

    public static IReadOnlyList<string> Names { get; } = [Contracts.Name, Numerics, .. ThirdParty];

    /// <summary>Identifies the build of Numerics, on which any plugin's figures may depend.</summary>
    public static Guid Build => Assembly.Load(Numerics).ManifestModule.ModuleVersionId;

    /// <summary>
    /// Whether a plugin that was built against a library gets the host's copy even if it carries one. Numerics only
    /// ever grows. Other authors make no such promise, so their versions must be equal.
    /// </summary>
    public static bool Replaces(AssemblyName used) => used.Name == Numerics
        ? used.Version >= FirstPackage
        : ThirdParty.Contains(used.Name) && used.Version == Assembly.Load(used.Name!).GetName().Version;
}
