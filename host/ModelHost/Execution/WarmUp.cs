using ModelHost.Saving;
using ModelHost.Tables;
using nietras.SeparatedValues;

namespace ModelHost.Execution;

/// <summary>
/// Runs, on a spare core while a study is read, the code that is not compiled ahead of time: a few kernels, and the
/// set-up of the libraries for JSON, CSV and journals. A small study's fits would otherwise wait for it.
/// </summary>
internal static class WarmUp
{
    private static readonly Lazy<Task> Once = new(() => Task.Run(() =>
    {
        double[] values = [.. Enumerable.Range(0, 32).Select(i => Math.Sin(i))];
        var curve = Curve.Through([0, 1], [0, 1]);
        curve.Evaluate(values, values);
        _ = SortOrder.Of(values);
        SortOrder.Sort(values);

        _ = SavedModelJson.Default.SavedModel;
        _ = PredictorJson.Save(curve);
        _ = RunManifestJson.Default.RunManifest;
        _ = JobCodec.Decode(JobCodec.Encode(new JobResult()).Figures, (_, _) => []);
        using SepReader csv = Sep.Reader().FromText("a,b\n1,2");
        _ = csv.MoveNext() && CellText.TryNumber(csv.Current[0], out _);
    }));

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Once.Value;
        }
    }
}
