using System.Globalization;
using System.IO.Compression;
using ModelHost.Data;
using ModelHost.Studies;
using ModelHost.Tests.Data;

namespace ModelHost.Tests.Fuzzing;

/// <summary>
/// A damaged file is read or refused, and never crashes or hangs its reader. MODELHOST_FUZZ_CASES sets the number of
/// cases for each file, for a longer search. A case that fails is kept in the temporary folder.
/// </summary>
public sealed class ReaderFuzzTests : IDisposable
{
    // A case takes milliseconds, so this allows for a very busy machine.
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(20);

    private static readonly int Cases =
        int.Parse(Environment.GetEnvironmentVariable("MODELHOST_FUZZ_CASES") ?? "40", CultureInfo.InvariantCulture);

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("Files/duckdb-v2.parquet")]
    [InlineData("Files/pandas-zone.parquet")]
    [InlineData("Files/pandas-index.parquet")]
    [InlineData("Files/berlin-months.parquet")]
    [InlineData("Files/one-file.zip")]
    [InlineData("river.xlsx")]
    [InlineData("river.xls")]
    public void Binary_data(string name) => Fuzz(Input($"Data/{name}"), Damage.ToBytes, ReadData);

    [Theory]
    [InlineData("archive.tsf")]
    [InlineData("records.json")]
    [InlineData("clock-change.csv")]
    [InlineData("flagged-values.txt")]
    public void Text_data(string name) => Fuzz(Input($"Data/Files/{name}"), Damage.ToText, ReadData);

    [Fact]
    public void Gzip()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Input("Data/Files/clock-change.csv"));
        }

        Fuzz(packed.ToArray(), Damage.ToBytes, ReadData);
    }

    [Fact]
    public void The_parts_of_a_workbook() => Fuzz(Input("Data/river.xlsx"), DamageOnePart, ReadData);

    [Fact]
    public void Imported_forecasts() => Fuzz(
        "model,origin,step,mean,lo80,hi80\n\"a\",1990,1,2.5,1,4\n\"a\",1991,2,3.5,2,5\n"u8.ToArray(),
        Damage.ToText,
        bytes => _ = new ForecastFile(Store(bytes), new(), CancellationToken.None).Rows(_ => new(TimeUnit.Year)));

    [Theory]
    [InlineData("format-1/study.yaml")]
    [InlineData("release-0.4.0/one.yaml")]
    public void Studies(string name)
    {
        File.Copy(Repository.PathOf("examples/data/lynx.csv"), lab.PathOf("lynx.csv"));
        string study = File.ReadAllText(Repository.PathOf($"tests/ModelHost.Tests/Fixtures/{name}"));
        byte[] local = File.ReadAllBytes(lab.Write("whole.yaml", study.Replace("../../../../examples/data/", "")));

        Fuzz(local, Damage.ToText, bytes => Lab.Host.Read(Store(bytes)));
    }

    [Theory]
    [InlineData("format-1/models/threshold.json")]
    [InlineData("format-1/models/arima.json")]
    [InlineData("format-1/models/ace.json")]
    [InlineData("release-0.4.0/one/root.json")]
    [InlineData("release-0.4.0/one/automatic.json")]
    [InlineData("release-0.4.0/one/rehearsed.json")]
    public void Saved_models(string name) => Fuzz(
        Input($"Fixtures/{name}"), Damage.ToText, bytes => Lab.Host.LoadModel(Store(bytes)).Forecast(1));

    [Theory]
    [InlineData("run.json", "null")]
    [InlineData("summary-truth.csv", "series,model,variable,model\n")]
    public void Results(string name, string nonsense)
    {
        lab.Run("""
            data: {target: y, simulate: {length: 60, replicates: 3, equations: {y: "0.5 * y(-1) + normal(0, 1)"}}}
            models: {ar: {fitter: linear, order: [1, 2]}}
            """);
        string file = Path.Combine(lab.Out, name);

        Fuzz(File.ReadAllBytes(file), Damage.ToText, bytes =>
        {
            File.WriteAllBytes(file, bytes);
            SimulationTable.Write(lab.Out);
        });

        File.WriteAllText(file, nonsense);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => SimulationTable.Write(lab.Out)).Message);
    }

    private static void Fuzz(byte[] whole, Func<byte[], Random, byte[]> damage, Action<byte[]> read)
    {
        read(whole);
        List<string> faults = [];
        int refused = 0;
        for (int seed = 0; seed < Cases; seed++)
        {
            byte[] damaged = damage(whole, new Random(seed));
            Exception outcome = null;
            var reader = new Thread(() => outcome = Record.Exception(() => read(damaged))) { IsBackground = true };
            reader.Start();

            Assert.True(reader.Join(TimeLimit), reader.IsAlive ? $"Seed {seed} hangs: {Keep(damaged)}" : "");
            if (outcome is InputException or DataOptionException or ModelException)
            {
                refused++;
            }
            else if (outcome is not null)
            {
                faults.Add($"Seed {seed}, {Keep(damaged)}: {outcome}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.NotEqual(0, refused);
    }

    // Damage that was done before the packing, which no checksum shows.
    private static byte[] DamageOnePart(byte[] workbook, Random random)
    {
        using var bytes = new MemoryStream();
        bytes.Write(workbook);
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Update))
        {
            ZipArchiveEntry[] parts = [.. archive.Entries.Where(entry => entry.Name is ['s' or 'w', ..])];
            using Stream part = parts[random.Next(parts.Length)].Open();
            byte[] xml = new byte[part.Length];
            part.ReadExactly(xml);
            part.SetLength(0);
            part.Write(Damage.ToText(xml, random));
        }

        return bytes.ToArray();
    }

    private static string Keep(byte[] bytes)
    {
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, bytes);
        return path;
    }

    private static byte[] Input(string name) => File.ReadAllBytes(Repository.PathOf($"tests/ModelHost.Tests/{name}"));

    private static void ReadData(byte[] bytes) => Samples.Read(bytes).Clean();

    private string Store(byte[] bytes)
    {
        File.WriteAllBytes(lab.PathOf("damaged"), bytes);
        return lab.PathOf("damaged");
    }
}
