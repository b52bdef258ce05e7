using ModelHost.Documents;
using ModelHost.Plugins;
using ModelHost.Transforms;

namespace ModelHost.Studies;

/// <summary>Reads a study file into a checked plan, or reports all of its faults at once.</summary>
internal sealed class StudyReader(PluginSource plugins)
{
    /// <exception cref="InputException">The study, its data or its plugins are at fault.</exception>
    public StudyPlan Read(string path, string text, IEnumerable<string> settings, CancellationToken cancellation)
    {
        // Loading plugins and reading the study and its data are the slow parts of starting up, so they overlap.
        string folder = Path.GetDirectoryName(path) ?? "";
        Task<PluginCatalog> loading = Task.Run(() => plugins.Load(folder), cancellation);
        DocumentNode root = Parse(path, text, settings);
        var binder = new Binder();
        StudyFile file = binder.Bind<StudyFile>(root, "the study");
        if (root["data"] is not MapNode data || !BindsCleanly<DataSection>(data))
        {
            binder.ThrowIfFaulty();
            throw new InputException(root.PlaceOf("data"), "`data` needs either `file` or `simulate`");
        }

        (Specification columns, SeriesSource? series) =
            new DataSectionReader(file, data, binder).Read(folder, cancellation);
        PluginCatalog catalog = loading.WaitAsync(cancellation).GetAwaiter().GetResult();
        if (columns.Targets.Count == 0)
        {
            binder.ThrowIfFaulty();
        }

        binder.Columns = [.. columns.Targets, .. columns.Inputs];
        var choices = new ChoiceReader(catalog, binder);
        IReadOnlyList<TransformStep> transforms = new TransformReader(choices, binder).ReadOne(file.Data.Transform);
        var imports = new ImportReader(binder, folder, file, columns, series, cancellation);
        var definitions = new DefinitionReader(binder, choices, columns, transforms, file.TimeLimit);
        var modelReader = new ModelReader(binder, choices, definitions, imports);
        IReadOnlyList<ModelPlan> models = modelReader.Read(file.Models);
        IReadOnlyList<TestPlan> tests = new TestReader(binder, choices, modelReader, models).Read(file.Tests);
        IReadOnlyList<ModelPlan> baselines = file.Backtest?.Baseline is { } name
            ? modelReader.Named(name, root["backtest"]!.PlaceOf("baseline"))
            : models;
        if (binder.ErrorCount == 0 && models.Count + tests.Count == 0)
        {
            binder.Report(root.Place, "the study has nothing to do. Give it `models` or `tests`");
        }

        var study = new StudyPlan
        {
            Path = path,
            Text = text,
            Settings = [.. settings],
            Document = root,
            File = file,
            Catalog = catalog,
            Series = series!,
            Columns = columns,
            Transforms = transforms,
            Models = models,
            Tests = tests,
            Baseline = baselines.Count > 0 ? baselines[0].Name : null,
            Scoring = file.Backtest is null ? Scoring.None : new ScoreReader(binder, choices)
                .Read(file.Backtest, root.PlaceOf("backtest"), ForecastFigures.OfBacktest(file).Levels),
        };
        if (series is not null && (file.Backtest is null || BindsCleanly<BacktestSection>(root["backtest"]!)))
        {
            new LengthCheck(study, root, binder).Run(cancellation);
        }

        if (file.Impulse is { } impulse)
        {
            new ImpulseReader(root["impulse"]!, columns, binder).Check(impulse, models, series);
        }

        if (series is not null)
        {
            TermCheck.OfColumns(binder, columns);
            TermCheck.OfSeries(binder, series);
            ExpansionCheck.Run(study, binder, cancellation);
        }

        PathCheck.Run(study, binder);
        binder.ThrowIfFaulty();
        return study;
    }

    /// <summary>The study's keys, with the settings applied.</summary>
    public static DocumentNode Parse(string path, string text, IEnumerable<string> settings)
    {
        DocumentNode root = settings.Aggregate(DocumentReader.Parse(text, path), Overrides.Apply);
        RefuseNewerFormat(root);

        // This key tells an editor where the schema of a JSON study is.
        return (root as MapNode)?.Without("$schema") ?? root;
    }

    private static bool BindsCleanly<T>(DocumentNode node)
        where T : class
    {
        var trial = new Binder();
        trial.Bind<T>(node, "");
        return trial.ErrorCount == 0;
    }

    private static void RefuseNewerFormat(DocumentNode root)
    {
        if (root["version"] is ScalarNode version
            && ScalarReader.ParseRange(version.Text)?.From > StudyFile.CurrentVersion)
        {
            throw new InputException(version.Place, Product.TooNew("study", version.Text, StudyFile.CurrentVersion));
        }
    }
}
