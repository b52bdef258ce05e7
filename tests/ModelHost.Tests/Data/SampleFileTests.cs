#nullable enable

using System.Globalization;
using System.IO.Compression;
using System.Text;
using ModelHost.Data;
using nietras.SeparatedValues;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

/// <summary>Made-up files in the layouts and formats of agencies and programs. expected.csv has their facts.</summary>
public class SampleFileTests
{
    public static TheoryData<string> Names => [.. Facts().Select(fact => fact["file"])];

    public static string PathOf(string name) => Repository.PathOf($"tests/ModelHost.Tests/Data/Files/{name}");

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_is_read_as_it_was_made(string name)
    {
        Dictionary<string, string> fact = Facts().Single(one => one["file"] == name);
        bool hasKey = fact["flags"] != "" && !fact["flags"].StartsWith("--column", StringComparison.Ordinal);
        DataFile file = Open(name, hasKey ? fact["flags"][2..].Replace(" ", ": ") : "");

        IReadOnlyList<TimeSeries> all = file.Select([fact["column"] == "" ? file.Columns[^1] : fact["column"]], []);

        string[] times = [.. all.SelectMany(series => series.Labels().Split('|'))];
        Assert.Equal((fact["series"], fact["rows"]), ($"{all.Count}", $"{times.Length}"));
        Assert.StartsWith(fact["first_time"], times[0]);
        Assert.StartsWith(fact["last_time"], times[^1]);
        Assert.Contains(times, time => time.StartsWith(fact["has_time"], StringComparison.Ordinal));
        Assert.Equal(double.Parse(fact["last_value"], CultureInfo.InvariantCulture), all[^1].Data[0].Span[^1], 9);
        Assert.DoesNotContain(double.NaN, all.SelectMany(series => series.Data[0].ToArray()));
    }

    [Fact]
    public void A_column_that_cannot_be_read_matters_only_if_it_is_used()
    {
        DataFile file = Open("duckdb-v2.parquet");

        Assert.Equal(["y"], file.NumericColumns);
        Assert.Contains(
            "'tags' cannot be read", Assert.Throws<InputException>(() => file.Select(["tags"], [])).Message);
    }

    [Fact]
    public void An_integer_of_128_bits_matters_only_if_it_is_used()
    {
        DataFile file = Open("polars-int128.parquet");

        Assert.StartsWith("time,y|2021-01-01,0.5|2021-01-02,1.5|", file.Clean());
        Assert.Empty(file.Warnings);
        Assert.Contains("'id' cannot be read", Assert.Throws<InputException>(() => file.Select(["id"], [])).Message);
    }

    // The labels are pandas' start_time, for the frequencies W-FRI and 30min.
    [Theory]
    [InlineData("pandas-weeks.parquet", "2021-01-02|2021-01-09|")]
    [InlineData("pandas-half-hours.parquet", "2021-01-08T10:30:00|2021-01-08T11:00:00|")]
    public void A_period_of_pandas_is_labelled_by_its_start(string name, string labels) =>
        Assert.StartsWith(labels, Open(name).Single().Labels());

    [Fact]
    public void Evenings_in_utc_get_advice_that_moves_them_to_their_own_day()
    {
        DataOptions advised = Advice.In(Open("utc-evenings.parquet").Warnings.Single());

        DataFile file = DataReader.Read(PathOf("utc-evenings.parquet"), advised, CancellationToken.None);
        Assert.StartsWith("2020-01-01|", file.Single().Labels());
    }

    [Fact]
    public void The_notes_in_a_zip_are_passed_over() =>
        Assert.Equal("time,y|1990,5|1991,7", Read(Zip("Metadata_Country.csv", "a.csv", "README.txt")).Clean());

    [Fact]
    public void A_zip_of_several_tables_asks_for_one()
    {
        byte[] zip = Zip("a.csv", "b.csv");

        string refusal = Assert.Throws<InputException>(() => Read(zip)).Message;

        Assert.Equal("time,y|1990,5|1991,7", Read(zip, Advice.In(refusal)).Clean());
    }

    private static DataFile Open(string name, string settings = "") =>
        DataReader.Read(PathOf(name), Advice.Options(settings), CancellationToken.None);

    private static byte[] Zip(params string[] names)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string name in names)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(name == "a.csv" ? "year,y\n1990,5\n1991,7" : "code,n\nA,1"));
            }
        }

        return bytes.ToArray();
    }

    private static List<Dictionary<string, string>> Facts()
    {
        using SepReader reader =
            Sep.Reader(options => options with { Unescape = true }).FromFile(PathOf("expected.csv"));
        List<Dictionary<string, string>> facts = [];
        foreach (SepReader.Row row in reader)
        {
            facts.Add([]);
            foreach (string column in reader.Header.ColNames)
            {
                facts[^1][column] = row[column].ToString();
            }
        }

        return facts;
    }
}
