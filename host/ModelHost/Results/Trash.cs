namespace ModelHost.Results;

/// <summary>
/// Where files wait to be deleted. Windows and NFS will not delete one that some program has open, which is no reason
/// to fail a run, so it stays until the next.
/// </summary>
/// <param name="work">The work folder.</param>
internal sealed class Trash(string work)
{
    private string Folder => Path.Combine(work, "trash");

    /// <summary>A path within the trash that nothing has taken.</summary>
    public string NewPlace() => Path.Combine(Directory.CreateDirectory(Folder).FullName, $"{Guid.NewGuid():N}");

    public void Empty()
    {
        try
        {
            Publisher.DeleteFolder(Folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // What is left is tried again by the next run.
        }
    }
}
