using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using ModelHost.Auto;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Evaluation;
using ModelHost.Execution;
using ModelHost.Execution.Isolation;
using ModelHost.Plugins;
using ModelHost.Results;
using ModelHost.Saving;
using ModelHost.Scaffolding;
using ModelHost.Studies;

namespace ModelHost;

/// <summary>
/// The way into ModelHost for a C# program. Make one, or get it from <c>services.AddModelHost()</c>. It is thread-safe.
/// </summary>
public sealed class StudyHost
{
    /// <summary>Makes a host for a program that has no service collection.</summary>
    /// <param name="options">Where to find more plugins.</param>
    public StudyHost(ModelHostOptions? options = null)
        : this(new PluginSource(options ?? new ModelHostOptions(), new ServiceCollection().BuildServiceProvider()))
    {
    }

    internal StudyHost(PluginSource plugins) => Plugins = plugins;

    internal PluginSource Plugins { get; }

    /// <summary>Reads a study and its data, and checks them against the plugins. It fits nothing.</summary>
    /// <param name="path">The study file, in YAML or JSON.</param>
    /// <param name="settings">Changes to make first, each as <c>key.path=value</c>.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">Every fault that was found.</exception>
    public Study Read(string path, IEnumerable<string>? settings = null, CancellationToken cancellation = default)
    {
        WarmUp.Start();
        var reader = new StudyReader(Plugins);
        return new Study(reader.Read(path, DocumentFile.ReadText(path), settings ?? [], cancellation));
    }

    /// <summary>
    /// Writes a study that suits a data file, as <c>modelhost auto</c> does, and reads it. Its
    /// <see cref="Study.Notes"/> say what was found.
    /// </summary>
    /// <exception cref="InputException">The data cannot be modelled, or an edited study is in the way.</exception>
    public Study Auto(string dataFile, AutoOptions? options = null, CancellationToken cancellation = default)
    {
        WarmUp.Start();
        options ??= new AutoOptions();
        AutoStudy study = DataKeys.PlacingFaults(() => AutoStudy.Write(dataFile, options, Plugins, cancellation));
        return new Study(study.Plan, study.Folder, study.Findings) { KnownFailures = study.Failures };
    }

    /// <summary>Writes the series that a run of a simulation study would see, as CSV in UTF-8.</summary>
    /// <param name="path">The study file. It need have no model.</param>
    /// <param name="output">Receives the columns <c>series</c> and <c>time</c>, then one for each equation.</param>
    /// <param name="settings">Changes to make first, each as <c>key.path=value</c>.</param>
    /// <param name="cancellation">Stops the writing.</param>
    /// <exception cref="InputException">The study is at fault or reads a file, or a process explodes.</exception>
    [SuppressMessage("Performance", "CA1822", Justification = "A later release may need the host's plugins here.")]
    public void Simulate(
        string path, Stream output, IEnumerable<string>? settings = null, CancellationToken cancellation = default) =>
        SimulatedCsv.Write(SimulationReader.Read(path, settings ?? []), output, cancellation);

    /// <summary>Fits one model to arrays in memory, and writes no file.</summary>
    /// <param name="model">The model as a study gives it, such as <c>{fitter: bruto, order: 4}</c>.</param>
    /// <param name="data">The series.</param>
    /// <param name="seed">The seed of the fit and of its forecasts.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="InputException">The model or the data are at fault.</exception>
    /// <exception cref="ModelException">The fit failed.</exception>
    public TrainedModel Fit(string model, SeriesData data, long seed = 1, CancellationToken cancellation = default)
    {
        const string Name = DefinitionReader.LoneModel;
        return Fit(Name, DocumentReader.Parse(model, Name), data, seed, cancellation);
    }

    /// <summary>Fits a model made of plugin instances to arrays in memory, and writes no file.</summary>
    /// <param name="model">The model. Its options meet the same checks as a study's.</param>
    /// <param name="data">The series.</param>
    /// <param name="seed">The seed of the fit and of its forecasts.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="InputException">The model or the data are at fault.</exception>
    /// <exception cref="ModelException">The fit failed.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The first parameter tells the overloads apart.")]
    public TrainedModel Fit(
        ModelDefinition model, SeriesData data, long seed = 1, CancellationToken cancellation = default) =>
        Fit(model.Name, model.ToNode(), data, seed, cancellation);

    /// <summary>Fits the candidate with the best held-out score. A backtest of the result chooses anew.</summary>
    /// <param name="candidates">The candidates, each with a name of its own.</param>
    /// <param name="data">The series.</param>
    /// <param name="options">How to compare them.</param>
    /// <param name="seed">The seed of the fits and of their forecasts.</param>
    /// <param name="cancellation">Stops the fits.</param>
    /// <exception cref="InputException">A candidate, the options or the data are at fault.</exception>
    /// <exception cref="ModelException">No candidate could be scored, or the fit failed.</exception>
    public TrainedModel Tune(
        IEnumerable<ModelDefinition> candidates,
        SeriesData data,
        TuneOptions? options = null,
        long seed = 1,
        CancellationToken cancellation = default)
    {
        options ??= new TuneOptions();
        return Fit(options.Name, options.ToNode(candidates), data, seed, cancellation);
    }

    /// <summary>Fits a pool, named <c>pool</c>, which mixes the paths of its members.</summary>
    /// <param name="members">The members, each with a name of its own.</param>
    /// <param name="data">The series.</param>
    /// <param name="combiner">What weighs them: by default, they weigh the same.</param>
    /// <param name="seed">The seed of the fits and of their forecasts.</param>
    /// <param name="cancellation">Stops the fits.</param>
    /// <exception cref="InputException">A member, the combiner's options or the data are at fault.</exception>
    /// <exception cref="ModelException">No member could be fitted, or the combiner failed.</exception>
    public TrainedModel Combine(
        IEnumerable<ModelDefinition> members,
        SeriesData data,
        ICombiner? combiner = null,
        long seed = 1,
        CancellationToken cancellation = default)
    {
        TimeSeries series = data.ToSeries();
        MapNode named = ModelDefinition.ByName(members, new Place(nameof(members)));
        PluginCatalog catalog = Plugins.Load(folder: null);
        return Fit(PoolReader.ReadOne(named, combiner, series, catalog), series, catalog, seed, cancellation);
    }

    /// <summary>Tests each target of the data. <see cref="TrainedModel.Test"/> tests a model's residuals.</summary>
    /// <param name="test">A built-in test, or your own.</param>
    /// <param name="data">The series.</param>
    /// <param name="seed">The seed of a test that draws random numbers.</param>
    /// <param name="cancellation">Stops the test.</param>
    /// <returns>One outcome per target.</returns>
    /// <exception cref="InputException">The test's options or the data are at fault.</exception>
    /// <exception cref="ModelException">The test cannot run on these data.</exception>
    [SuppressMessage("Performance", "CA1822", Justification = "A later release may need the host's plugins here.")]
    public IReadOnlyList<TestOutcome> Test(
        ITest test, SeriesData data, long seed = 1, CancellationToken cancellation = default)
    {
        TimeSeries series = data.ToSeries();
        Frame observed = series.Data.Slice(0, series.Observed);
        Choice choice = InstanceNode.ChoiceOf(test, observed.Names);
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        return
        [
            .. Enumerable.Range(0, observed.TargetCount)
                .Select(target => TestedValues.OfData(observed, target).Run(choice, series, seed, workers)),
        ];
    }

    /// <summary>Reads a model that a run or <see cref="TrainedModel.Save"/> wrote.</summary>
    /// <exception cref="InputException">
    /// The file is damaged or too new, or needs a plugin that is not loaded.
    /// </exception>
    public TrainedModel LoadModel(string path) => LoadModel(path, folder: null);

    /// <inheritdoc cref="LoadModel(string)"/>
    /// <param name="path">The saved model.</param>
    /// <param name="folder">The folder whose plugins.json is read if the model needs a plugin the host lacks.</param>
    public TrainedModel LoadModel(string path, string? folder) => File.Exists(path)
        ? new(new SavedModelReader(Plugins, folder, path).Read(File.ReadAllBytes(path)), new SavedModelDamage(path))
        : throw new InputException(new Place(path), "there is no such file");

    /// <summary>The plugins that a study in a folder can use. Listing them runs none of their code.</summary>
    /// <param name="folder">The folder whose plugins.json, if it has one, adds plugins; null for none.</param>
    /// <exception cref="InputException">A path or a plugins.json is at fault, or two plugins share a name.</exception>
    public PluginList ListPlugins(string? folder = null) => new(Plugins.Load(folder));

    /// <summary>The plugins at one path, and no others.</summary>
    /// <param name="path">A .cs, .R or .py file, an assembly, a project or a folder of plugins.</param>
    /// <exception cref="InputException">There is no plugin there, or two share a name.</exception>
    public PluginList ListPluginsAt(string path) => new(Plugins.LoadOnly(path));

    /// <summary>
    /// The JSON Schema of the studies in a folder, with the options of every plugin. It loads those that have options.
    /// </summary>
    /// <inheritdoc cref="ListPlugins"/>
    public string Schema(string? folder = null)
    {
        PluginCatalog catalog = Plugins.Load(folder);
        ILookup<bool, PluginInfo> fails =
            catalog.Plugins.ToLookup(plugin => plugin.MayHaveOptions && plugin.LoadFault() is not null);
        foreach (PluginFault? fault in catalog.Faults.Concat(fails[true].Select(one => one.LoadFault())).Distinct())
        {
            Plugins.Note($"a plugin failed to load: {fault}");
        }

        using var text = new MemoryStream();
        OptionJson.Write(new StudySchema([.. fails[false]]).Build(), text);
        return Encoding.UTF8.GetString(text.ToArray());
    }

    /// <summary>
    /// Writes a study that runs as it is: a starter or, if the folder has smoothers of its own, a simulation study of
    /// them. It never replaces a file.
    /// </summary>
    /// <param name="name">The file's name, with or without <c>.yaml</c>.</param>
    /// <param name="folder">Where to write: by default, the working folder.</param>
    /// <returns>The file's path.</returns>
    /// <exception cref="InputException">The name is unfit or taken.</exception>
    public string CreateStudy(string name, string folder = "") =>
        Path.Combine(folder, ScaffoldIn(folder).WriteStudy(name));

    /// <summary>Writes a working plugin to edit, and adds it to the folder's plugins.json.</summary>
    /// <param name="kind">One of <see cref="PluginDescription.Kinds"/>.</param>
    /// <param name="name">Its name, as a class or as in a study.</param>
    /// <param name="options">Where to write, and in what form.</param>
    /// <exception cref="InputException">The kind is unknown, or the name is unfit or taken.</exception>
    public NewPlugin CreatePlugin(string kind, string name, NewPluginOptions? options = null)
    {
        options ??= new NewPluginOptions();
        PluginKind contract = PluginDescription.KindNamed(kind);
        Scaffold scaffold = ScaffoldIn(options.Folder);
        (string path, string key) = scaffold.WritePlugin(contract, name, options.AsProject, options.Language);
        return new NewPlugin(Path.Combine(options.Folder, path), key, scaffold.TryRegisterFolder());
    }

    private TrainedModel Fit(
        string name, DocumentNode model, SeriesData data, long seed, CancellationToken cancellation)
    {
        TimeSeries series = data.ToSeries();
        PluginCatalog catalog = Plugins.Load(folder: null);
        FitPlan plan = DefinitionReader.ReadOne(name, model, data.Columns, series.Observed, catalog);
        return Fit(plan, series, catalog, seed, cancellation);
    }

    private static TrainedModel Fit(
        ModelPlan plan, TimeSeries series, PluginCatalog catalog, long seed, CancellationToken cancellation) =>
        new(new InMemoryFit(plan, series, seed, new Workers(Environment.ProcessorCount, cancellation)), catalog);

    /// <summary>
    /// Serves as the child process of a run that names this program in <see cref="RunOptions.ChildCommand"/>. It takes
    /// over standard input, and the program should end when it returns.
    /// </summary>
    /// <exception cref="InputException">No run started this process.</exception>
    public void RunChildJobs(CancellationToken cancellation = default) => ChildJobs.Serve(Plugins, cancellation);

    private Scaffold ScaffoldIn(string folder) =>
        new(Path.GetFullPath(folder, Environment.CurrentDirectory), Plugins.Load(folder));
}
