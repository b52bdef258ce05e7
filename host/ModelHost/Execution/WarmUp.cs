using ModelHost.Saving;
using ModelHost.Tables;
using nietras.SeparatedValues;

namespace ModelHost.Execution;

/// <summary>
/// Sets up the JSON and CSV libraries on a spare core while a study is read. That takes as long as a small study's
/// fits, and its jobs and its report would otherwise wait for it.
/// </summary>
internal static class WarmUp
{
    private static readonly Lazy<Task> Once = new(() => Task.Run(() =>
    {
        _ = SavedModelJson.Default.SavedModel;
        _ = PredictorJson.Save(Curve.Through([0, 1], [0, 1]));
        _ = RunManifestJson.Default.RunManifest;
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
