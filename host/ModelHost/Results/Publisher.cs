using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>
/// Replaces a folder's results with staged ones. Nothing is touched until every new file is whole on disk; then the
/// files change places by renames, which need no space and are undone if one fails. Only files that the earlier
/// run.json lists are ever removed.
/// </summary>
internal sealed class Publisher(string results, string work)
{
    private const string Manifest = RunManifest.FileName;

    // A flush waits for the disk, and those that wait together share one write of its log.
    private const int FlushesAtOnce = 16;

    private readonly Trash trash = new(work);

    /// <summary>Renames a file or a folder.</summary>
    public Action<string, string> Rename { get; init; } = Directory.Move;

    /// <summary>Waits until a file is on the disk.</summary>
    public Action<string> Flush { get; init; } = FlushToDisk;

    // Staged results that are whole.
    private string Ready => Path.Combine(work, "ready");

    public static void DeleteFolder(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>Every file below a folder, as relative paths with forward slashes.</summary>
    public static IEnumerable<string> FilesIn(string folder) =>
        Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'))
            .Order(StringComparer.Ordinal);

    /// <exception cref="InputException">One of these paths is taken by something that no run wrote.</exception>
    public void RefuseToOverwrite(IEnumerable<string> files)
    {
        HashSet<string> own = OwnFiles();
        if (files.Except(own).Select(file => Path.Combine(results, file)).FirstOrDefault(Path.Exists) is { } foreign)
        {
            throw new InputException(
                new Place(foreign),
                "ModelHost did not write this file, and will not replace it. Move it, or choose another --out");
        }
    }

    public static void FlushToDisk(string path)
    {
        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.FlushToDisk(file);
    }

    /// <exception cref="IOException">A file could not be replaced. The message says what the folder holds.</exception>
    public void Publish(string staging)
    {
        Finish();
        string[] files = [.. FilesIn(staging)];
        RefuseToOverwrite(files);
        new Workers(FlushesAtOnce, CancellationToken.None).For(
            files.Length, index => Flush(Path.Combine(staging, files[index])));
        Directory.Move(staging, Ready);
        ChangePlaces(canGoBack: true);
    }

    /// <summary>Completes a change of places that a kill interrupted.</summary>
    /// <inheritdoc cref="Publish"/>
    public void Finish()
    {
        if (Directory.Exists(Ready))
        {
            ChangePlaces(canGoBack: false);
        }
    }

    // Windows will not rename a folder while a file in it is open, and does not say which.
    private static string HeldFile(string path) => Directory.Exists(path)
        ? FilesIn(path).Select(file => Path.Combine(path, file)).FirstOrDefault(IsHeld, path)
        : path;

    private static bool IsHeld(string file)
    {
        try
        {
            File.OpenHandle(file, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return false;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    private void ChangePlaces(bool canGoBack)
    {
        // The manifest is the last to go and the last to come, so at any moment it is clear what is left to do.
        if (File.Exists(Path.Combine(Ready, Manifest)))
        {
            List<(string From, string To)> leaving = Moves(results, trash.NewPlace(), OwnFiles());
            List<(string From, string To)> arriving = Moves(Ready, results, [.. FilesIn(Ready)], leaving);
            Stack<(string From, string To)> done = [];
            foreach ((string from, string to) in leaving.Concat(arriving))
            {
                try
                {
                    Rename(from, to);
                }
                catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
                {
                    string file = done.Count < leaving.Count ? HeldFile(from) : to;
                    string state = canGoBack && TryUndo(done)
                        ? "Earlier results are untouched."
                        : "The folder is incomplete until the next run into it, which puts the new results in place.";
                    throw new IOException(
                        $"{file} cannot be replaced: {fault.Message.TrimEnd('.')}. "
                        + $"Close any program that has it open. {state}",
                        fault);
                }

                done.Push((from, to));
            }
        }

        DropReady();
    }

    // Each step back is a state that the way forward passed through, so a kill here is mended like any other.
    private bool TryUndo(Stack<(string From, string To)> done)
    {
        try
        {
            foreach ((string from, string to) in done)
            {
                Rename(to, from);
            }

            DropReady();
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void DropReady()
    {
        Directory.Move(Ready, trash.NewPlace());
        trash.Empty();
    }

    // Plans the renames that take files from one folder to another, a whole subfolder at a time where that is possible.
    private static List<(string From, string To)> Moves(
        string from, string to, HashSet<string> files, List<(string From, string To)>? before = null)
    {
        List<(string, string)> moves = [];
        Directory.CreateDirectory(to);
        foreach (var top in files.GroupBy(file => file.Split('/')[0]).OrderBy(top => top.Key == Manifest))
        {
            (string source, string target) = (Path.Combine(from, top.Key), Path.Combine(to, top.Key));
            bool isFree = !Path.Exists(target) || before?.Any(move => move.From == target) == true;
            bool isAllOurs = Directory.Exists(source)
                && FilesIn(source).All(file => files.Contains($"{top.Key}/{file}"));
            if (File.Exists(source) || (isAllOurs && isFree))
            {
                moves.Add((source, target));
                continue;
            }

            foreach (string file in top.Where(file => File.Exists(Path.Combine(from, file))))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(to, file))!);
                moves.Add((Path.Combine(from, file), Path.Combine(to, file)));
            }
        }

        return moves;
    }

    private HashSet<string> OwnFiles()
    {
        try
        {
            using FileStream stream = File.OpenRead(Path.Combine(results, Manifest));
            using var manifest = JsonDocument.Parse(stream);
            JsonElement root = manifest.RootElement;
            return $"{root.GetProperty("tool")}".StartsWith(nameof(ModelHost), StringComparison.Ordinal)
                ? [.. root.GetProperty("files").EnumerateArray().Select(file => $"{file}").Where(IsInside)]
                : [];
        }
        catch (Exception fault)
            when (fault is FileNotFoundException or JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return [];
        }
    }

    private static bool IsInside(string file) =>
        !Path.IsPathRooted(file) && file.Split('/', '\\').All(piece => piece is not ("" or ['.', ..]));
}
