using System.IO.Compression;

namespace ModelHost.EndToEnd.Tests;

/// <summary>What `dotnet pack` at the root gives. It is packed once, when a test first asks.</summary>
public sealed class PackedFeed : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Lazy<string> feed, tool;

    public PackedFeed()
    {
        // It builds in folders of its own, since other tests are running the tool from the usual ones.
        feed = new(() => Dotnet("feed", ["pack", Repository.Root, "-o", "feed", .. BuildFlags]));
        tool = new(() => Dotnet(
            "tool", ["tool", "install", "ModelHost.Cli", "--source", Folder, "--tool-path", "tool"]));
    }

    public static string Version { get; } = typeof(PackedFeed).Assembly.GetName().Version.ToString(3);

    /// <summary>The flags with which another build of the checkout's projects finds them built already.</summary>
    public string[] BuildFlags =>
    [
        "-c", "Release", "--artifacts-path", folder.PathOf("build"), "-p:RunAnalyzers=false", "--disable-build-servers",
    ];

    public string Folder => feed.Value;

    /// <summary>The launcher of the tool, installed from the feed.</summary>
    public string InstalledTool => Path.Combine(tool.Value, "modelhost");

    /// <summary>A package cache that begins empty. The user's could hold another build of the same version.</summary>
    public string Cache => folder.PathOf("cache");

    public string PathOf(string id, string extension = "nupkg") => Path.Combine(Folder, $"{id}.{Version}.{extension}");

    public string[] Entries(string id, string extension = "nupkg")
    {
        using ZipArchive package = ZipFile.OpenRead(PathOf(id, extension));
        return [.. package.Entries.Select(entry => entry.FullName)];
    }

    public void Dispose() => folder.Dispose();

    private string Dotnet(string result, string[] arguments)
    {
        folder.RunProgram("dotnet", arguments).Expect(0);
        return folder.PathOf(result);
    }
}
