namespace ModelHost.Tests.Saving;

/// <summary>Models that release 0.4.0 saved from one.yaml beside them. Never write them again.</summary>
public sealed class Release040Tests
{
    private static readonly string Folder = Repository.PathOf("tests/ModelHost.Tests/Fixtures/release-0.4.0/one");

    public static TheoryData<string> Models =>
        [.. Directory.GetFiles(Folder, "*.json").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_saved_model_keeps_its_forecasts(string name)
    {
        using var scratch = new ScratchFolder();
        using (FileStream output = File.Create(scratch.PathOf("forecasts.csv")))
        {
            Lab.Host.LoadModel($"{Folder}/{name}.json").WriteForecasts(output, 3);
        }

        double[] Figures(string folder) =>
        [
            .. from row in ResultTable.Read(folder, "forecasts", $"model={name}")
               from column in "mean median lo80 hi95 hi50 above10".Split(' ')
               where row[column] != ""
               select row.Number(column),
        ];
        Assert.True(Figures(Folder).Length >= 6);
        Assert.Equal(Figures(Folder), Figures(scratch.PathOf(".")), (a, b) => Math.Abs(a - b) < 1e-9);
    }
}
