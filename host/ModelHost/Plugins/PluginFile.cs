using System.Reflection;
using System.Security.Cryptography;

namespace ModelHost.Plugins;

/// <summary>A file that holds plugins, with the files that its behaviour depends on.</summary>
/// <param name="Path">The assembly or source file.</param>
/// <param name="Dependencies">Libraries that it may load.</param>
/// <param name="IsBuiltIn">Whether it came with the tool.</param>
internal sealed record PluginFile(string Path, IReadOnlyList<string> Dependencies, bool IsBuiltIn)
{
    /// <summary>Whether the user named this very file, so that it must hold a plugin.</summary>
    public bool IsNamed { get; init; }

    /// <summary>The assembly, if it is part of the program and so needs no loading.</summary>
    public Assembly? Linked { get; private init; }

    /// <summary>Stands for an assembly of the program, which has no file if that was published as one.</summary>
    public static PluginFile Of(Assembly assembly, bool isBuiltIn) =>
        new(assembly.Location is "" ? assembly.GetName().Name! : assembly.Location, [], isBuiltIn)
        {
            Linked = assembly,
        };

    public static bool IsSource(string path) => path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);

    public static bool IsProject(string path) => path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase);

    /// <summary>A hash of the file and its dependencies, by which a resumed run or a worker knows it.</summary>
    public string Sha256()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(SharedLibraries.Build.ToByteArray());
        hash.AppendData(Linked?.ManifestModule.ModuleVersionId.ToByteArray() ?? File.ReadAllBytes(Path));
        foreach (string path in Dependencies.Order(StringComparer.Ordinal))
        {
            hash.AppendData(File.ReadAllBytes(path));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
