using System.Security.Cryptography;
using System.Text;
using ModelHost.Documents;

namespace ModelHost.Auto;

/// <summary>
/// A first line with the checksum of the rest, by which <c>auto</c> knows a study that nobody edited.
/// </summary>
internal static class StudyChecksum
{
    public static string Apply(string body) =>
        "# Written by `modelhost auto`. Edit it, then use `modelhost run`; auto never replaces an edited study. "
        + $"[{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)))[..8]}]\n{body}";

    /// <exception cref="InputException">The path holds something that <c>auto</c> did not write as it is.</exception>
    public static void RequireReplaceable(string path)
    {
        if (Path.Exists(path) && DocumentFile.ReadText(path) is var text && text != Apply(text.Split('\n', 2)[^1]))
        {
            throw new InputException(
                new Place(path),
                "this study was edited or is not auto's, and will not be replaced. Use `modelhost run` on it, "
                + "delete it, or choose another --out");
        }
    }
}
