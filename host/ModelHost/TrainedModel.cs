using System.Text;
using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Plugins;
using ModelHost.Results;
using ModelHost.Saving;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost;

/// <summary>
/// A fitted model with its transforms, its forecaster and the end of its data: what a saved model holds.
/// </summary>
public sealed class TrainedModel
{
    private readonly ForecastingModel model;
    private readonly InMemoryFit? fit;
    private readonly PluginCatalog? catalog;
    private readonly SavedModelDamage? damage;

    internal TrainedModel(InMemoryFit fit, PluginCatalog catalog) =>
        (model, this.fit, this.catalog) = (fit.Model, fit, catalog);

    internal TrainedModel(ForecastingModel model, SavedModelDamage? damage) =>
        (this.model, this.damage) = (model, damage);

    /// <summary>The model's name in its study.</summary>
    public string Name => model.Name;

    /// <summary>The horizon that its study forecast to, if it did.</summary>
    public int? Horizon => model.Horizon;

    /// <summary>The columns that it forecasts.</summary>
    public IReadOnlyList<string> Targets => [.. Data.Names.Take(Data.TargetCount)];

    /// <summary>The inputs whose future values it must be given.</summary>
    public IReadOnlyList<string> Known => [.. Data.Names.Skip(Data.TargetCount)];

    /// <summary>What the user should hear before a forecast: which outside plugins it runs.</summary>
    public IReadOnlyList<string> Notes =>
        [.. PluginDescription.NotesOn(Choices.Select(choice => choice.Plugin))];

    /// <summary>One description per target, for a model that was fitted in this process; otherwise empty.</summary>
    public IReadOnlyList<Equation> Equations => fit?.Equations ?? [];

    /// <summary>What the fit chose among, as choices.csv has it. It is empty for a model that was loaded.</summary>
    public IReadOnlyList<Candidate> Candidates => fit?.Candidates ?? [];

    /// <summary>
    /// Per target, the fitted value at each row of the data, after any transform. It is NaN at rows that were not
    /// fitted, such as the first few, which lack their lags.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model was loaded, or set on other data.</exception>
    public IReadOnlyList<IReadOnlyList<double>> Fitted => OwnFit.Fitted;

    /// <summary>Per target, the actual less the fitted value, laid out as <see cref="Fitted"/> is.</summary>
    /// <exception cref="InvalidOperationException">The model was loaded, or set on other data.</exception>
    public IReadOnlyList<IReadOnlyList<double>> Residuals => OwnFit.Residuals;

    private IEnumerable<Choice> Choices => model.Members.SelectMany(member => member.Choices);

    private Frame Data => model.Series.Data;

    private InMemoryFit OwnFit => fit ?? throw new InvalidOperationException(
        "Only a model that StudyHost.Fit returned has the rows that it was fitted to. Fit this one again.");

    /// <summary>
    /// The conditional mean of the value that follows each history, on the scale of <see cref="Fitted"/>. Curves
    /// continue beyond their data along the slope at their ends.
    /// </summary>
    /// <param name="histories">
    /// Each holds the model's columns on the original scale, oldest first, as far back as the model reads. A known
    /// input runs one row further if the model reads its current value. Seasons count from a history's first row.
    /// </param>
    /// <returns>Per target, one mean per history.</returns>
    /// <exception cref="InputException">A history lacks a value, or the model has dates or is a pool.</exception>
    /// <exception cref="ModelException">A transform cannot take a value, or a mean is not finite.</exception>
    public IReadOnlyList<IReadOnlyList<double>> Predict(params IEnumerable<SeriesData> histories)
    {
        Member member = model.Members is [var only] ? only : throw new InputException(
            default(Place), "a pool has no one scale to predict on. Ask its members, or forecast one step");
        List<double>[] means = [.. Targets.Select(_ => new List<double>())];
        foreach ((int index, SeriesData history) in histories.Index())
        {
            // A history ends where its targets do, even on a missing value.
            TimeSeries series = SeriesOf(history) with { Observed = history.Targets[Targets[0]].Length };
            try
            {
                double[] next = Guard(() => member.On(series, series.Observed - 1).NextMeans());
                foreach ((int target, double mean) in next.Index())
                {
                    means[target].Add(mean);
                }
            }
            catch (MissingValueException fault)
            {
                throw new InputException(
                    new Place($"{nameof(histories)}[{index}]"), $"{fault.Message}. Its first row is time 1");
            }
        }

        return means;
    }

    /// <summary>Tests the residuals of each target, as a study's <c>on: residuals</c> does.</summary>
    /// <returns>One outcome per target.</returns>
    /// <exception cref="InputException">The test's options are at fault.</exception>
    /// <exception cref="ModelException">The test cannot run on these residuals.</exception>
    /// <exception cref="InvalidOperationException">The model was loaded, or set on other data.</exception>
    public IReadOnlyList<TestOutcome> Test(ITest test, CancellationToken cancellation = default) =>
        OwnFit.Test(InstanceNode.ChoiceOf(test, Data.Names), new Workers(Environment.ProcessorCount, cancellation));

    /// <summary>
    /// Fits the model anew to the rows before the last ones, and forecasts those from rolling origins. This fit to all
    /// rows plays no part.
    /// </summary>
    /// <exception cref="InputException">The options are at fault, or leave too few rows to fit.</exception>
    /// <exception cref="ModelException">A fit failed, or no origin gave a forecast.</exception>
    /// <exception cref="InvalidOperationException">The model was loaded, or set on other data.</exception>
    public BacktestResult Backtest(BacktestOptions options, CancellationToken cancellation = default) =>
        OwnFit.RunBacktest(
            options, ScoreReader.Read(options.Scores, catalog!), new Workers(Environment.ProcessorCount, cancellation));

    /// <summary>
    /// The paths that <see cref="Forecast(int, CancellationToken)"/> summarises: on the original scale, and less any
    /// that exploded.
    /// </summary>
    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public SamplePaths Paths(int horizon, CancellationToken cancellation = default) =>
        Draw(horizon, cancellation).ToSamplePaths();

    /// <summary>Forecasts from the end of the model's data. The same horizon always gives the same numbers.</summary>
    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public IReadOnlyList<Forecast> Forecast(int horizon, CancellationToken cancellation = default) =>
        [.. model.Summarize(Draw(horizon, cancellation)).Select(step => step.Forecast)];

    /// <summary>Forecasts, and writes the header and rows of forecasts.csv in UTF-8.</summary>
    /// <returns>A note on each thing that befell some paths, such as that they exploded.</returns>
    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public IReadOnlyList<string> WriteForecasts(Stream output, int horizon, CancellationToken cancellation = default)
    {
        PooledPaths paths = Draw(horizon, cancellation);
        Tally events = paths.Events;
        Write(output, new TableWriter<ForecastRow>(ForecastRows.Of(model, paths)));
        return
        [
            .. events.Counts.Where(count => count.Key != Tally.Drawn)
                .Select(count => $"{count.Key}: {count.Value} of {events[Tally.Drawn]} paths"),
        ];
    }

    /// <summary>
    /// Carries the model on from the end of its data with resampled shocks, and writes the series as CSV in UTF-8.
    /// </summary>
    /// <param name="output">Receives <c>series</c> and <c>time</c>, the targets and the known inputs.</param>
    /// <param name="length">The rows of each series.</param>
    /// <param name="replicates">How many series to write.</param>
    /// <param name="seed">What the draws derive from: by default, the study's seed.</param>
    /// <param name="cancellation">Stops the writing.</param>
    /// <exception cref="ModelException">A known input is missing, or a series explodes.</exception>
    public void Simulate(
        Stream output, int length, int replicates = 1, long? seed = null, CancellationToken cancellation = default)
    {
        RefuseUnfit(length);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(replicates);
        ModelSeries series = Guard(() => new ModelSeries(model, seed ?? model.Seed, new Workers(1, cancellation)));
        SimulatedCsv.Write(model, replicates, replicate => Guard(() => series.Draw(replicate, length)), output);
    }

    /// <summary>Simulates what a shock does, from the histories in the model's data.</summary>
    /// <exception cref="InputException">The options are at fault, or the bands need an absent plugin.</exception>
    /// <exception cref="ModelException">A state has too few histories, or every path exploded.</exception>
    public ImpulseResult Impulse(ImpulseOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Guard(() => ImpulseAnalysis.Run(model, options, new Workers(Environment.ProcessorCount, cancellation)));
    }

    /// <summary>Calls <see cref="Impulse"/>, and writes the header and rows of responses.csv in UTF-8.</summary>
    /// <returns>The result's notes.</returns>
    public IReadOnlyList<string> WriteResponses(
        Stream output, ImpulseOptions options, CancellationToken cancellation = default)
    {
        ImpulseResult result = Impulse(options, cancellation);
        Write(output, new TableWriter<ResponseRow>(ResponseRows.Of(model, result)));
        return result.Notes;
    }

    /// <summary>
    /// The same model, unchanged, set to forecast from the end of a newer data file. A file with no value of a target
    /// is a scenario: the model stays where its data end, and takes its future inputs from the file.
    /// </summary>
    /// <exception cref="InputException">The file lacks a column or the series, or has other time steps.</exception>
    public TrainedModel On(string dataFile, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(dataFile);
        TimeSeries series = Guard(() => new NewerData(model.Series, model.Reading).Read(dataFile, cancellation));
        return new(model with { Series = series }, damage);
    }

    /// <summary>The same model, unchanged, set to forecast from the end of newer arrays.</summary>
    /// <param name="data">The model's columns, from the row at which its own data began.</param>
    public TrainedModel On(SeriesData data) => new(model with { Series = SeriesOf(data) }, damage);

    /// <summary>Writes the model as JSON, which <see cref="StudyHost.LoadModel(string)"/> reads.</summary>
    /// <exception cref="InputException">It holds an instance that a saved model could not make again.</exception>
    public void Save(string path)
    {
        if (Choices.Select(choice => choice.SaveFault).OfType<string>().FirstOrDefault() is { } fault)
        {
            throw new InputException(new Place(path), fault);
        }

        File.WriteAllBytes(path, SavedModelWriter.Write(model).Span);
    }

    private static void Write(Stream output, ITableRows rows)
    {
        output.Write(Encoding.UTF8.GetBytes(rows.Header));
        foreach (ReadOnlyMemory<byte> chunk in rows.Chunks)
        {
            output.Write(chunk.Span);
        }
    }

    private static void RefuseUnfit(int horizon)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(horizon);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(horizon, Limits.Horizon);
    }

    private PooledPaths Draw(int horizon, CancellationToken cancellation)
    {
        RefuseUnfit(horizon);
        return Guard(() => model.Draw(horizon, new Workers(1, cancellation)));
    }

    private T Guard<T>(Func<T> use) => damage is null ? use() : damage.Guard(use);

    private TimeSeries SeriesOf(SeriesData data) => model.Series.Time == SeriesCalendar.Index
        ? data.ToSeries(Targets, Known) with { Name = model.Series.Name }
        : throw new InputException(default(Place), "this model has dates, and arrays have none. Give it a data file");
}
