using ModelHost.Documents;
using ModelHost.Plugins;
using ModelHost.Studies;

namespace ModelHost.Auto;

/// <summary>The user's own models for <c>auto</c>: the file of <c>--candidates</c>.</summary>
internal sealed record OwnCandidates
{
    /// <summary>The models under their names, as a study gives them.</summary>
    public required DocumentNode Models { get; init; }

    /// <summary>Those that the pool is to favour.</summary>
    public IReadOnlyList<string> Favour { get; init; } = [];

    /// <summary>Those that it is to doubt.</summary>
    public IReadOnlyList<string> Doubt { get; init; } = [];

    /// <summary>Reads the models, and checks them where they stand, so that a fault names the user's file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="data">The data, whose columns the terms may name.</param>
    /// <param name="taken">The names of the study's other models.</param>
    /// <param name="plugins">The host's plugins, to which those of the file's folder are added.</param>
    /// <exception cref="InputException">The file is at fault.</exception>
    public static CandidateModel[] Read(string path, AutoData data, IEnumerable<string> taken, PluginSource plugins)
    {
        DocumentNode root = DocumentReader.Parse(DocumentFile.ReadText(path), path);
        Specification columns = data.Series[0].Columns;
        var binder = new Binder { Columns = data.Series[0].Data.Names };
        OwnCandidates file = binder.Bind<OwnCandidates>(root, "a file of candidates");
        binder.ThrowIfFaulty();
        if (file.Models is not MapNode { Entries: [_, ..] entries })
        {
            throw new InputException(
                file.Models.Place, "`models` needs a name for each model, such as mine: {fitter: ..., order: 2}");
        }

        var choices = new ChoiceReader(plugins.Load(Path.GetDirectoryName(path) ?? ""), binder);
        var reader = new DefinitionReader(binder, choices, columns, [], timeLimit: null);
        foreach ((ScalarNode name, DocumentNode keys) in entries)
        {
            if (reader.Read(name, keys).Take(Limits.Models).ToList().Count > 0 && taken.Contains(name.Text))
            {
                binder.Report(name.Place, $"`auto` has a model '{name}' of its own. Choose another name");
            }
        }

        string[] names = [.. entries.Select(entry => entry.Key.Text)];
        foreach (string unknown in file.Favour.Concat(file.Doubt).Except(names))
        {
            Place place = root.PlaceOf(file.Favour.Contains(unknown) ? "favour" : "doubt");
            binder.Report(place, Spelling.Unknown("model", unknown, names));
        }

        foreach (string name in file.Favour.Intersect(file.Doubt))
        {
            binder.Report(root.PlaceOf("doubt"), $"'{name}' is in `favour` too. Remove it from one of them");
        }

        TermCheck.OfColumns(binder, columns);
        binder.ThrowIfFaulty();
        return [.. entries.Select(entry => file.ToModel(entry, Path.GetFileName(path)))];
    }

    /// <summary>Lets a study in another folder use the plugins that the file's own plugins.json names.</summary>
    public static void LendPlugins(string path, string folder)
    {
        string source = Path.Combine(Path.GetDirectoryName(path) ?? "", PluginSettings.FileName);
        string target = Path.Combine(folder, PluginSettings.FileName);
        if (!File.Exists(source))
        {
            return;
        }

        PluginSettings lent = PluginSettings.Read(source);
        PluginSettings own = File.Exists(target) ? PluginSettings.Read(target) : new();
        string[] Relative(IEnumerable<string> paths) => [.. paths.Select(one => AutoStudy.PathFrom(folder, one))];
        if (lent.Folders.Except(own.Folders).Any() || lent.Libraries.Except(own.Libraries).Any())
        {
            PluginSettings both = own with
            {
                Folders = Relative(own.Folders.Union(lent.Folders)),
                Libraries = Relative(own.Libraries.Union(lent.Libraries)),
                Disabled = [.. own.Disabled.Union(lent.Disabled)],
            };
            using FileStream stream = File.Create(target);
            OptionJson.Write(OptionJson.Record(both), stream);
        }
    }

    private static string Flow(DocumentNode node) => node switch
    {
        MapNode map => $"{{{string.Join(", ", map.Entries.Select(one => $"{Flow(one.Key)}: {Flow(one.Value)}"))}}}",
        ListNode list => $"[{string.Join(", ", list.Items.Select(Flow))}]",
        _ => StudyWriter.Yaml([$"{node}"]),
    };

    private CandidateModel ToModel(MapEntry model, string file)
    {
        string name = model.Key.Text;
        PoolRole role = Favour.Contains(name) ? PoolRole.Favoured
            : Doubt.Contains(name) ? PoolRole.Doubted
            : PoolRole.Ordinary;
        return new CandidateModel(name, role, $"from {file}", Flow(model.Value)[1..^1], Fault: null);
    }
}
