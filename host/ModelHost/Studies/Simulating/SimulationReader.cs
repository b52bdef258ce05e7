using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>Reads a study for its series alone, which need no model, plugin or target.</summary>
internal static class SimulationReader
{
    /// <exception cref="InputException">The study is at fault, or reads a file.</exception>
    public static SimulationStudy Read(string path, IEnumerable<string> settings)
    {
        DocumentNode root = StudyReader.Parse(path, DocumentFile.ReadText(path), settings);
        var binder = new Binder();
        StudyFile file = binder.Bind<StudyFile>(root, "the study");
        binder.ThrowIfFaulty();
        DocumentNode data = root["data"]!;
        if (file.Data.Simulate is not { } section)
        {
            throw new InputException(data.Place, "`data` has no `simulate`. `modelhost data FILE` prints a data file");
        }

        SimulationStudy? simulation = file.Data.Target.Count + file.Data.Known.Count > 0
            ? new DataSectionReader(file, data, binder).Read("", CancellationToken.None).Series?.Simulation
            : new(new ScenarioReader(section, data["simulate"]!, binder).Read(), file, new() { Targets = [] });
        binder.ThrowIfFaulty();
        return simulation!;
    }
}
