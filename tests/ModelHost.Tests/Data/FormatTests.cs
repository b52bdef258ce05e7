using System.IO.Compression;
using System.Text;
using ModelHost.Data;
using Parquet;
using Parquet.Schema;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

public class FormatTests
{
    private const string Text = "date,débit\n2024-01-30,1.234\n2024-01-31,\n2024-02-01,-3\n";
    private const string Expected = "time,débit|2024-01-30,1.234|2024-01-31,|2024-02-01,-3";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void The_encoding_is_found(string name, bool marked)
    {
        DataFile file = Read(Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + Text));

        Assert.Equal(Expected, file.Clean());
        Assert.Equal(name == "latin1", file.Warnings.Any(warning => warning.Contains("windows-1252")));
    }

    [Fact]
    public void Another_code_page_can_be_set() =>
        Assert.Equal(["да"], Read([0xE4, 0xE0, .. "\n1\n5"u8], new DataOptions { Encoding = "cp1251" }).Columns);

    [Fact]
    public void Gzip_is_unpacked_unless_it_is_cut_short()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Text));
        }

        Assert.Equal(Expected, Read(packed.ToArray()).Clean());
        Assert.Throws<InputException>(() => Read(packed.ToArray()[..^20]));
    }

    // Each workbook has a sheet of notes, then a sheet 'river' with a title and the table from cell B3.
    [Theory]
    [InlineData("river.xlsx")]
    [InlineData("river.xls")]
    public void The_sheet_with_the_data_is_found(string name)
    {
        byte[] book = Fixture(name);

        Assert.Equal(Expected, Read(book).Clean());
        Assert.Equal(4, Read(book).Select(["débit"], [])[0].PlaceOf(0).Line);
        Assert.Equal(Expected, Read(book, new DataOptions { Sheet = "2", Decimal = "comma" }).Clean());
        Assert.Throws<InputException>(() => Read(book, new DataOptions { Sheet = "Notes" }));
        Assert.Throws<DataOptionException>(() => Read(book, new DataOptions { Sheet = "rivr" }));
        Assert.Throws<InputException>(() => Read(book[..(book.Length / 3)]));
    }

    [Fact]
    public void A_workbook_that_unpacks_beyond_the_limit_is_refused()
    {
        // The unpacked size of an entry is 24 bytes into its record in the central directory.
        byte[] book = Fixture("river.xlsx");
        BitConverter.TryWriteBytes(book.AsSpan(book.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24), int.MaxValue);

        Assert.Contains("when unpacked", Assert.Throws<InputException>(() => Read(book)).Message);
    }

    [Fact]
    public async Task Parquet_is_read()
    {
        (DataField date, DataField site, DataField flow) =
            (new DataField<DateTime>("date"), new DataField<string>("site"), new DataField<float?>("débit"));
        using var stream = new MemoryStream();
        var schema = new ParquetSchema(date, site, flow);
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(schema, stream))
        {
            float?[] flows = [1.234f, null, -3];
            for (int row = 0; row < flows.Length; row++)
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                await group.WriteAsync<DateTime>(date, new[] { new DateTime(2024, 1, 30).AddDays(row) });
                await group.WriteAsync(site, ["Ter"]);
                await group.WriteAsync<float>(flow, flows.AsMemory(row, 1));
            }
        }

        Assert.Equal(Expected, Read(stream.ToArray()).Clean());
        Assert.Equal("Ter", Read(stream.ToArray(), new() { Series = ["site"] }).Select(["débit"], [])[0].Name);
        Assert.Throws<InputException>(() => Read(stream.ToArray()[..^9]));
    }

    [Theory]
    [InlineData("examples/data/absent.csv", "no such")]
    [InlineData("examples/data", "folder")]
    public void A_path_that_is_no_file_is_reported(string path, string fragment) => Assert.Contains(
        fragment,
        Assert.Throws<InputException>(() => DataReader.Read(Repository.PathOf(path), new(), default)).Message);

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Repository.PathOf($"tests/ModelHost.Tests/Data/{name}"));
}
