using System.Text;
using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Saving;
using ModelHost.Tables;

namespace ModelHost;

/// <summary>
/// A fitted model with its transforms, its forecaster and the end of its data: what a saved model holds.
/// </summary>
public sealed class TrainedModel
{
    private readonly ForecastingModel model;

    internal TrainedModel(ForecastingModel model) => this.model = model;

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
    [
        .. PluginDescription.NotesOn(
            model.Members.SelectMany(member => new[] { member.Fitter.Plugin!, member.Forecaster.Plugin! })),
    ];

    /// <summary>One description per target, for a model that was fitted in this process; otherwise empty.</summary>
    public IReadOnlyList<Equation> Equations => Description.Value;

    internal Lazy<IReadOnlyList<Equation>> Description { get; init; } = new([]);

    private Frame Data => model.Series.Data;

    /// <summary>Forecasts from the end of the model's data. The same horizon always gives the same numbers.</summary>
    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public IReadOnlyList<Forecast> Forecast(int horizon, CancellationToken cancellation = default) =>
        Forecast(horizon, new Tally(), cancellation);

    /// <summary>Forecasts, and writes the header and rows of forecasts.csv in UTF-8.</summary>
    /// <returns>A note on each thing that befell some paths, such as that they exploded.</returns>
    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public IReadOnlyList<string> WriteForecasts(Stream output, int horizon, CancellationToken cancellation = default)
    {
        var events = new Tally();
        IReadOnlyList<Forecast> forecasts = Forecast(horizon, events, cancellation);
        var rows = new TableWriter<ForecastRow>(ForecastRows.Of(model.Series.Name, Name, forecasts));
        output.Write(Encoding.UTF8.GetBytes(rows.Header));
        foreach (ReadOnlyMemory<byte> chunk in rows.Chunks)
        {
            output.Write(chunk.Span);
        }

        return
        [
            .. events.Counts.Where(count => count.Key != Tally.Drawn)
                .Select(count => $"{count.Key}: {count.Value} of {events[Tally.Drawn]} paths"),
        ];
    }

    /// <summary>The same model, unchanged, set to forecast from the end of a newer data file.</summary>
    /// <exception cref="InputException">The file lacks a column or the series, or has other time steps.</exception>
    public TrainedModel On(string dataFile, CancellationToken cancellation = default) =>
        new(model with { Series = new NewerData(model.Series, model.Reading).Read(dataFile, cancellation) });

    /// <summary>The same model, unchanged, set to forecast from the end of newer arrays.</summary>
    /// <param name="data">The model's columns, from the row at which its own data began.</param>
    public TrainedModel On(SeriesData data) => model.Series.Time == SeriesCalendar.Index
        ? new(model with { Series = data.ToSeries(Targets, Known) with { Name = model.Series.Name } })
        : throw new InputException(default(Place), "this model has dates, and arrays have none. Give it a data file");

    /// <summary>Writes the model as JSON, which <see cref="StudyHost.LoadModel"/> reads.</summary>
    public void Save(string path) => File.WriteAllBytes(path, SavedModelWriter.Write(model).Span);

    private IReadOnlyList<Forecast> Forecast(int horizon, Tally events, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(horizon);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(horizon, Limits.Horizon);
        return model.Forecast(horizon, events, new Workers(1, cancellation));
    }
}
