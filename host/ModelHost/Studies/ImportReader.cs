using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>Turns <c>forecasts: FILE</c> into plans: one per file, and per model in it.</summary>
/// <param name="binder">Collects the faults.</param>
/// <param name="folder">The study's folder.</param>
/// <param name="study">The study's keys.</param>
/// <param name="columns">The targets and inputs.</param>
/// <param name="series">The data, or null if they are at fault.</param>
internal sealed class ImportReader(
    Binder binder, string folder, StudyFile study, Specification columns, SeriesSource? series)
{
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
        ForecastFile file = Open(section.Forecasts, settings.PlaceOf(ImportPlan.Key));
        ILookup<string?, GivenForecast> all = file.Rows.ToLookup(row => row.Model);
        if (section.Model is { } wanted && !all.Contains(wanted))
        {
            string unknown = Spelling.Unknown("model", wanted, all.Select(model => model.Key).OfType<string>());
            throw new InputException(settings.PlaceOf("model"), $"{section.Forecasts}: {unknown}");
        }

        HashSet<string> names = [.. Enumerable.Range(0, series?.Count ?? 0).Select(i => series!.Shape(i).Name)];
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
                Forecasts = model.ToLookup(SeriesOf),
                OfOtherSeries = series?.Input is null ? [] : [.. model.Where(row => !names.Contains(SeriesOf(row)))],
            };
        }
    }

    private ForecastFile Open(string name, Place place)
    {
        if (study.Backtest is null)
        {
            throw new InputException(
                place, "forecasts from a file are scored in the backtest. Add a `backtest` that covers their origins");
        }

        string path = Path.Combine(folder, name.Replace('\\', Path.DirectorySeparatorChar));
        ForecastFile file = File.Exists(path)
            ? new ForecastFile(path)
            : throw new InputException(place, $"there is no file '{path}'. Paths are relative to the study");
        string? fault = file.Rows switch
        {
            [] => "it has no forecasts below its header",
            [{ Series: null }, ..] when series?.Count > 1 =>
                $"the header lacks `series`, which must say which of the {series.Count} series a forecast is of",
            [{ Variable: null }, ..] when columns.Targets.Count > 1 =>
                $"the header lacks `variable`, which must name one of: {string.Join(", ", columns.Targets)}",
            _ => null,
        };
        return fault is null ? file : throw new InputException(new Place(path, 1), fault);
    }
}
