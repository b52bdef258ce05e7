// OldProgram.dll is this file, compiled against the assemblies of release 0.4.0. Neither is ever changed.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using ModelHost;

public static class OldProgram
{
    public static IEnumerable<string> Run(string folder)
    {
        var host = new StudyHost();
        string data = Path.Combine(folder, "data.csv"), study = Path.Combine(folder, "study.yaml");
        double[] y = [.. Enumerable.Range(0, 30).Select(t => (double)(t * t % 11))];
        File.WriteAllLines(data, ["year,y", .. y.Select((value, t) => $"{1990 + t},{value}")]);

        using var csv = new MemoryStream();
        SeriesFile.Read(data, new SeriesFileOptions { Columns = ["y"] }).WriteCsv(csv);
        yield return "read " + Encoding.UTF8.GetString(csv.ToArray()).Split('\n')[3];

        File.WriteAllText(study, "data: {file: data.csv}\nmodels:\n  m: {fitter: linear, order: 1}\nomit: [report]");
        RunSummary run = host.Read(study).Run(new RunOptions { Folder = Path.Combine(folder, "out") });
        yield return $"ran with {run.Failures.Count} failures";

        var series = new SeriesData { Targets = { ["y"] = y } };
        host.Fit("{fitter: persistence, forecaster: skeleton}", series).Save(Path.Combine(folder, "m.json"));
        yield return $"forecast {host.LoadModel(Path.Combine(folder, "m.json")).Forecast(1)[0].Summary.Mean}";

        IReadOnlyList<InputError> faults = host.ListPlugins().Faults;
        yield return $"{faults.Count} plugins at fault";

        File.WriteAllText(study, "data: {file: data.csv}\nmodels:\n  m: {fitter: lineer}");
        yield return Refusal(() => host.Read(study));
        yield return Refusal(() => SeriesFile.Read(Path.Combine(folder, "absent.csv")));

        var own = new InputError(new Place("own.txt", 2) with { Column = 5 }, "wrong");
        yield return Refusal(() => throw new InputException(own.Place, own.Message));
        yield return new InputException([own, own with { Place = default }]).Message;
        yield return $"{own == new InputError(new Place("own.txt", 2, 5), "wrong")} {own.Place != default}";
    }

    private static string Refusal(Action action)
    {
        try
        {
            action();
            return "not refused";
        }
        catch (InputException refusal)
        {
            (Place place, _) = refusal.Errors[0];
            (string file, int line, int column) = place;
            return $"refused {Path.GetFileName(file)} {line} {column}";
        }
    }
}
