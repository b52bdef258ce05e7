using System.Text.Json;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>
/// Replaces a folder's results with staged ones. Nothing is touched until every new file is whole on disk; then the
/// files change places by renames, which need no space. Only files that the earlier run.json lists are ever removed.
/// </summary>
internal sealed class Publisher(string results, string work)
{
    private const string Manifest = RunManifest.FileName;

    // Staged results that are whole, and the earlier ones on their way out.
    private string Ready => Path.Combine(work, "ready");

    private string Retired => Path.Combine(work, "retired");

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

    public void Publish(string staging)
    {
        Finish();
        RefuseToOverwrite(FilesIn(staging));
        Directory.Move(staging, Ready);
        Finish();
    }

    /// <summary>Completes a change of places, also one that a kill interrupted.</summary>
    public void Finish()
    {
        if (Directory.Exists(Ready))
        {
            // The manifest is the last to go and the last to come, so at any moment it is clear what is left to do.
            if (File.Exists(Path.Combine(Ready, Manifest)))
            {
                List<(string From, string To)> leaving = Moves(results, Retired, OwnFiles());
                List<(string From, string To)> arriving = Moves(Ready, results, [.. FilesIn(Ready)], leaving);
                leaving.Concat(arriving).ToList().ForEach(move => Directory.Move(move.From, move.To));
            }

            DeleteFolder(Ready);
        }

        DeleteFolder(Retired);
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
