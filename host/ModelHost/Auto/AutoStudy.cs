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
    private const string PipedName = "standard-input";

    /// <summary>What the user asked for, and the study cannot give.</summary>
    public IReadOnlyList<Notice> Failures { get; private init; } = [];

    /// <summary>Examines the data, and writes study.yaml in the folder.</summary>
    /// <exception cref="InputException">The data cannot be modelled, or an edited study is in the way.</exception>
    /// <exception cref="DataOptionException">A data key does not suit the file.</exception>
    public static AutoStudy Write(
        string dataPath, AutoOptions options, PluginSource plugins, CancellationToken cancellation)
    {
        bool isPiped = dataPath == "-";
        string name = isPiped ? PipedName : Path.GetFileNameWithoutExtension(dataPath);
        string folder = options.Folder ?? Path.Combine("results", name);
        string path = Path.Combine(folder, "study.yaml");
        StudyChecksum.RequireReplaceable(path);
        dataPath = isPiped ? KeepStandardInput(folder, cancellation) : dataPath;

        AutoData data = new DataFinder(AutoRequest.Of(dataPath, options), cancellation).Find();
        var candidates = new CandidateList(data, DataProfile.Of(data, new Workers(options.Threads, cancellation)));
        Directory.CreateDirectory(folder);
        if (options.Candidates is { } file)
        {
            string[] taken = [StudyWriter.Pool, StudyWriter.Baseline, .. candidates.Models.Select(model => model.Name)];
            candidates.Add(OwnCandidates.Read(file, data, taken, plugins));
            OwnCandidates.LendPlugins(file, folder);
        }

        string text = StudyChecksum.Apply(new StudyWriter(data, candidates).Write(PathFrom(folder, dataPath)));
        StudyPlan study = new StudyReader(plugins).Read(path, text, settings: [], cancellation);
        Replace(path, text);
        string?[] findings =
        [
            isPiped ? $"standard input is kept as {dataPath}, for the study to read" : null,
            .. data.Notes,
            $"modelling {Phrase.List([.. data.Targets])}: {SeriesSummary.Of(data, study.Transforms)}",
            .. candidates.Models.Where(model => model.Fault is not null)
                .GroupBy(model => model.Fault, model => model.Name)
                .Select(models => $"left out ({models.Key}): {string.Join(", ", models)}"),
            candidates.Tests.Any(test => test.Fault is not null) ? "too few rows for some tests; see the study" : null,
        ];
        const string NoForecast = "there is no forecast. For one, add rows with the inputs and empty targets";
        return new AutoStudy(study, folder, [.. findings.OfType<string>()])
        {
            Failures = data.CanForecast ? [] : [new Notice(NoForecast, StudyWriter.Pool, Series: "", Count: 1)],
        };
    }

    /// <summary>
    /// A relative path, which lets a study move with its data, unless they share nothing but the root.
    /// </summary>
    public static string PathFrom(string folder, string file)
    {
        static string Top(string path) => Path.GetFullPath(path).Split(Path.DirectorySeparatorChar)[1];

        string path = Top(folder) == Top(file) ? Path.GetRelativePath(folder, file) : Path.GetFullPath(file);
        return path.Replace(Path.DirectorySeparatorChar, '/');
    }

    // The study must be able to read its data again. The reader knows a format by the contents, not by the name.
    private static string KeepStandardInput(string folder, CancellationToken cancellation)
    {
        byte[] bytes = FileBytes.Read("-", new Place("standard input"), cancellation);
        string file = Path.Combine(folder, $"{PipedName}.dat");
        Directory.CreateDirectory(folder);
        File.WriteAllBytes(file, bytes);
        return file;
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
