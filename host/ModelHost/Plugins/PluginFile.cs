using System.Reflection;
using System.Security.Cryptography;

namespace ModelHost.Plugins;

/// <summary>A file that holds plugins, with the files that its behaviour depends on.</summary>
/// <param name="Path">The assembly or source file.</param>
/// <param name="Dependencies">Assemblies that it may load.</param>
/// <param name="IsBuiltIn">Whether it came with the tool.</param>
internal sealed record PluginFile(string Path, IReadOnlyList<string> Dependencies, bool IsBuiltIn)
{
    /// <summary>Whether the user named this very file, so that it must hold a plugin.</summary>
    public bool IsNamed { get; init; }

    /// <summary>Its own folder, and those of the libraries that plugins share.</summary>
    public IReadOnlyList<string> LibraryFolders { get; init; } = [];

    /// <summary>The native libraries that its code calls, as it names them.</summary>
    public IReadOnlyList<string> Imports { get; init; } = [];

    /// <summary>The assembly, if it is part of the program and so needs no loading.</summary>
    public Assembly? Linked { get; private init; }

    /// <summary>Stands for an assembly of the program, which has no file if that was published as one.</summary>
    public static PluginFile Of(Assembly assembly, bool isBuiltIn) =>
        new(assembly.Location is "" ? assembly.GetName().Name! : assembly.Location, [], isBuiltIn)
        {
            Linked = assembly,
        };

    public static bool IsProject(string path) => path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase);

    /// <summary>A hash of the file and all its libraries, by which a resumed run or a worker knows it.</summary>
    public string Sha256() => Sha256(NativeLibraries.Of(this));

    /// <summary>A hash of the file and the libraries that it is compiled against.</summary>
    public string ManagedSha256() => Sha256(native: []);

    private string Sha256(IEnumerable<string> native)
    {
        static byte[] HashOf(string path)
        {
            using FileStream content = File.OpenRead(path);
            return SHA256.HashData(content);
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(SharedLibraries.Build.ToByteArray());
        hash.AppendData(Linked?.ManifestModule.ModuleVersionId.ToByteArray() ?? HashOf(Path));
        foreach (string path in Dependencies.Order(StringComparer.Ordinal).Concat(native))
        {
            hash.AppendData(HashOf(path));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
