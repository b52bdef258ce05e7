using ModelHost.Data;
using ModelHost.Plugins;
using ModelHost.Studies;

namespace ModelHost.Auto;

/// <summary>A study that was made to suit a data file.</summary>
/// <param name="Plan">The study, which is on disk and ready to run.</param>
/// <param name="Folder">Where it lies, and its results go.</param>
/// <param name="Findings">What was found, and what is recommended, for the user to hear.</param>
internal sealed record AutoStudy(StudyPlan Plan, string Folder, IReadOnlyList<string> Findings)
{
    /// <summary>Examines the data, rehearses the candidates, and writes study.yaml in the folder.</summary>
    /// <exception cref="InputException">The data cannot be modelled, or an edited study is in the way.</exception>
    /// <exception cref="DataOptionException">A data key does not suit the file.</exception>
    public static AutoStudy Write(
        string dataPath, AutoOptions options, PluginSource plugins, CancellationToken cancellation)
    {
        var request = AutoRequest.Of(dataPath, options);
        string folder = options.Folder ?? Path.Combine("results", Path.GetFileNameWithoutExtension(dataPath));
        string path = Path.Combine(folder, "study.yaml");
        StudyChecksum.RequireReplaceable(path);
        if (dataPath == "-")
        {
            throw new InputException(new Place("-"), "the study must read its data again. Save them to a file");
        }

        AutoData data = new DataFinder(request, cancellation).Find();
        var workers = new Workers(options.Threads, cancellation);
        var proposal = StudyProposal.For(data, plugins.Load(folder), workers);
        if (proposal.Members.Count == 0)
        {
            throw new InputException([.. proposal.Results.Where(result => result.Fault is not null)
                .Select(one => new InputError(new Place(dataPath), $"{one.Candidate.Name}: {one.Fault}"))]);
        }

        string file = PathFrom(folder, dataPath);
        string text = StudyChecksum.Apply(new StudyWriter(data, proposal).Write(file));
        Directory.CreateDirectory(folder);
        StudyPlan study = new StudyReader(plugins).Read(path, text, settings: [], cancellation);
        Replace(path, text);
        return new AutoStudy(
            study,
            folder,
            [
                .. data.Notes,
                $"modelling {Phrase.List([.. data.Targets])}: {proposal.Profile.Summary}",
                $"the recommended model, {PoolSelection.Name}, pools {proposal.MemberNames}",
            ]);
    }

    // A relative path lets the study move with its data, unless they share nothing but the root.
    private static string PathFrom(string folder, string file)
    {
        static string Top(string path) => Path.GetFullPath(path).Split(Path.DirectorySeparatorChar)[1];

        string path = Top(folder) == Top(file) ? Path.GetRelativePath(folder, file) : Path.GetFullPath(file);
        return path.Replace(Path.DirectorySeparatorChar, '/');
    }

    // By a rename, since half a study would pass for an edited one.
    private static void Replace(string path, string text)
    {
        string draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            File.WriteAllText(draft, text);
            StudyChecksum.RequireReplaceable(path);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
