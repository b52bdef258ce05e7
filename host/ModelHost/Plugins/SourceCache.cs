using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace ModelHost.Plugins;

/// <summary>Keeps compiled lone .cs plugins, since starting the compiler takes longer than most studies.</summary>
/// <param name="folder">Where to keep them. If it is null or cannot be written, each run compiles afresh.</param>
internal sealed class SourceCache(string? folder)
{
    /// <summary>The assembly for a source file, or null if a search came upon a file that is no plugin.</summary>
    /// <exception cref="InputException">It does not compile.</exception>
    public byte[]? Compile(PluginFile file)
    {
        string source = File.ReadAllText(file.Path);
        if (!file.IsNamed && !MentionsContract(source))
        {
            return null;
        }

        string? entry = folder is null ? null : Path.Combine(folder, Key(file, source));
        if (entry is not null && Read(entry) is { } kept)
        {
            return kept;
        }

        byte[] image = SourceCompiler.Compile(source, file);
        if (entry is not null)
        {
            Write(entry, image);
        }

        return image;
    }

    private static bool MentionsContract(string source) => Enum.GetNames<PluginKind>()
        .SelectMany(kind => (string[])[$"[{kind}(", $": I{kind}"])
        .Any(mark => source.Contains(mark, StringComparison.Ordinal));

    // All that shapes the assembly. The file's name is the assembly's, and the host's build fixes the compiler's
    // settings.
    private static string Key(PluginFile file, string source)
    {
        string ingredients = string.Join(
            '\n',
            Path.GetFileName(file.Path),
            file.ManagedSha256(),
            source,
            Contracts.Assembly.ManifestModule.ModuleVersionId,
            typeof(SourceCache).Module.ModuleVersionId,
            RuntimeInformation.FrameworkDescription);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(ingredients)));
    }

    // An entry is an assembly followed by its hash. One that is damaged, or still being written, counts as absent.
    private static byte[]? Read(string entry)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(entry);
            byte[] image = bytes[..Math.Max(0, bytes.Length - SHA256.HashSizeInBytes)];
            return bytes.AsSpan(image.Length).SequenceEqual(SHA256.HashData(image)) ? image : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Write(string entry, byte[] image)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(entry)!);
            File.WriteAllBytes(entry, [.. image, .. SHA256.HashData(image)]);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A read-only home folder, or another run writing the same entry, costs only time.
        }
    }
}
