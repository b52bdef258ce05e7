using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>Turns <c>forecasts: FILE</c> into plans: one per file, and per model in it.</summary>
/// <param name="binder">Collects the faults.</param>
/// <param name="folder">The study's folder.</param>
/// <param name="study">The study's keys.</param>
/// <param name="columns">The targets and inputs.</param>
/// <param name="series">The data, or null if they are at fault.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class ImportReader(
    Binder binder,
    string folder,
    StudyFile study,
    Specification columns,
    SeriesSource? series,
    CancellationToken cancellation)
{
    // The keys of `data` that say how a table is written. The others choose or arrange its series.
    private static readonly string[] ReadingKeys =
    [
        "sheet", "encoding", "delimiter", "decimal", "skip", "header", "footer", "date-format", "time-zone", "missing",
    ];

    public IEnumerable<ModelPlan> Read(ScalarNode name, MapNode node)
    {
        List<ModelPlan> plans = [];
        foreach ((MapNode settings, MapNode varied) in ChoiceReader.Expand(node, typeof(ImportSection)))
        {
            int before = binder.ErrorCount;
            ImportSection section = binder.Bind<ImportSection>(settings, $"model '{name}' (forecasts from a file)");
            try
            {
                string label = string.Join('/', varied.Entries.Select(entry => $"{entry.Value}").Prepend(name.Text));
                plans.AddRange(binder.ErrorCount > before ? [] : Read(name, label, section, settings));
            }
            catch (InputException fault)
            {
                binder.Report(fault);
            }
        }

        return plans;
    }

    private IEnumerable<ImportPlan> Read(ScalarNode name, string label, ImportSection section, MapNode settings)
    {
        Dictionary<string, SeriesCalendar> calendars = Enumerable.Range(0, series?.Count ?? 0)
            .Select(index => series!.Shape(index))
            .ToDictionary(one => one.Name, one => one.Time);
        SeriesCalendar? CalendarOf(string? name) =>
            calendars.Count == 1 ? calendars.Values.Single() : calendars.GetValueOrDefault(name ?? "");

        ForecastFile file = Open(section, settings);
        ILookup<string?, GivenForecast> all = file.Rows(CalendarOf).ToLookup(row => row.Model);
        if (section.Model is { } wanted && !all.Contains(wanted))
        {
            string unknown = Spelling.Unknown("model", wanted, all.Select(model => model.Key).OfType<string>());
            throw new InputException(settings.PlaceOf("model"), $"{section.Forecasts}: {unknown}");
        }

        string[] notes =
        [
            .. file.Warnings.Select(UnderRead).Concat(Misspellings(all.Select(model => model.Key ?? "")))
                .Select(note => $"{section.Forecasts}: {note}"),
        ];
        HashSet<string> names = [.. calendars.Keys];
        foreach (IGrouping<string?, GivenForecast> model in all.Where(one => (section.Model ?? one.Key) == one.Key))
        {
            // A lone series need not be named in both the data and the file.
            bool isLone = names.Count == 1
                && model.DistinctBy(row => row.Series).Count() == 1
                && (names.Single() == "" || string.IsNullOrEmpty(model.First().Series));
            string SeriesOf(GivenForecast row) => isLone ? names.Single() : row.Series ?? "";
            bool isAmongOthers = section.Model is null && all.Count > 1;
            yield return new ImportPlan(isAmongOthers ? $"{label}/{model.Key}" : label, name.Place)
            {
                Family = name.Text,
                Input = (section.Forecasts, file.Sha256),
                Model = model.Key,
                Reading = section.Read,
                Notes = notes,
                Forecasts = model.ToLookup(SeriesOf),
                OfOtherSeries = series?.Input is null ? [] : [.. model.Where(row => !names.Contains(SeriesOf(row)))],
            };
        }
    }

    private static IEnumerable<string> Misspellings(IEnumerable<string> models) => models
        .GroupBy(model => model.TrimEnd('.'), StringComparer.OrdinalIgnoreCase)
        .Where(alike => alike.Count() > 1)
        .Select(alike => $"{Phrase.List([.. alike])} were read as different models. Spell one model one way.");

    // The reader's advice names its keys, but not where a model keeps them.
    private static string UnderRead(string message) =>
        Array.Exists(ReadingKeys, key => message.Contains($"`{key}", StringComparison.Ordinal))
            ? $"{message.TrimEnd('.')}. Such keys go under the model's `read`."
            : message;

    private ForecastFile Open(ImportSection section, MapNode settings)
    {
        Place place = settings.PlaceOf(ImportPlan.Key);
        if (study.Backtest is null)
        {
            throw new InputException(
                place, "forecasts from a file are scored in the backtest. Add a `backtest` that covers their origins");
        }

        string path = Path.Combine(folder, section.Forecasts.Replace('\\', Path.DirectorySeparatorChar));
        ForecastFile file = File.Exists(path)
            ? Read(path, section.Read ?? new DataOptions(), settings["read"] as MapNode)
            : throw new InputException(place, $"there is no file '{path}'. Paths are relative to the study");
        string? fault = series?.Count > 1 && !file.Has("series")
            ? $"the header lacks `series`, which must say which of the {series.Count} series a forecast is of"
            : columns.Targets.Count > 1 && !file.Has("variable")
                ? $"the header lacks `variable`, which must name one of: {string.Join(", ", columns.Targets)}"
                : null;
        return fault is null ? file : throw new InputException(new Place(path), fault);
    }

    private ForecastFile Read(string path, DataOptions options, MapNode? keys)
    {
        if (keys?.Entries.Select(entry => entry.Key).FirstOrDefault(key => !ReadingKeys.Contains(key.Text)) is { } idle)
        {
            throw new InputException(
                idle.Place, $"`{idle}` does not apply to forecasts. `read` takes {string.Join(", ", ReadingKeys)}");
        }

        try
        {
            // A program often writes its origins as the data had them.
            DataOptions inherited = options with
            {
                DateFormat = options.DateFormat ?? study.Data.DateFormat,
                TimeZone = options.TimeZone ?? study.Data.TimeZone,
            };
            return new ForecastFile(path, inherited, cancellation);
        }
        catch (DataOptionException fault)
        {
            throw new InputException(keys?.PlaceOf(Option.KeyOf(fault.Property)) ?? new Place(path), fault.Message);
        }
        catch (InputException fault) when (fault.Errors is [var error])
        {
            throw new InputException(error.Place, UnderRead(error.Message));
        }
    }
}
