using System.IO.Compression;
using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

public class DamagedFileTests
{
    // Places in duckdb-v2.parquet, whose first page header follows the mark PAR1.
    private const int UnpackedSize = 7, StoredSize = 9, ValueCount = 12;

    [Fact]
    public void A_flipped_bit_in_a_footer_is_refused() =>
        Assert.Contains("damaged: its footer is garbled", Refusal(Input("flipped-footer.parquet")));

    [Theory]
    [InlineData(UnpackedSize, 0x01, "has an impossible size")]
    [InlineData(StoredSize, 0x80, "a page of column 'date'")]
    [InlineData(ValueCount, 0x02, "has an impossible size")]
    [InlineData(ValueCount, 0x10, "has an impossible size")]
    public void A_page_that_disagrees_with_the_footer_is_refused(int place, byte bit, string cause)
    {
        byte[] file = Input("Files/duckdb-v2.parquet");
        file[place] ^= bit;

        Assert.Contains(cause, Refusal(file));
    }

    [Fact]
    public void A_footer_that_nests_without_end_is_refused()
    {
        byte[] footer = [.. Enumerable.Repeat((byte)0x1C, 1 << 20)];

        Assert.Contains(
            "garbled", Refusal([.. "PAR1"u8, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8]));
    }

    [Fact]
    public void A_changed_digit_in_a_zip_is_refused()
    {
        byte[] zip = Stored([("a.csv", "year,y\n1990,1.234\n1991,7"u8.ToArray())]);
        Assert.Contains("1.234", Read(zip).Clean());

        zip[zip.AsSpan().IndexOf("1.234"u8)] ^= 2;

        Assert.Contains("damaged", Refusal(zip));
    }

    [Fact]
    public void A_changed_digit_in_a_workbook_is_refused()
    {
        using var archive = new ZipArchive(new MemoryStream(Input("river.xlsx")));
        byte[] book = Stored(archive.Entries.Select(entry =>
            (entry.FullName, new BinaryReader(entry.Open()).ReadBytes((int)entry.Length))));
        Assert.Contains("1.234", Read(book).Clean());

        book[book.AsSpan().IndexOf("1.234"u8)] ^= 2;

        Assert.Contains("fails its checksum", Refusal(book));
    }

    [Theory]
    [InlineData("river.xls")]
    [InlineData("river.xlsx")]
    [InlineData("Files/one-file.zip")]
    [InlineData("Files/duckdb-v2.parquet")]
    public void A_cancelled_reading_is_no_damage(string name) => Assert.ThrowsAny<OperationCanceledException>(
        () => DataReader.Read(name, Input(name), new DataOptions(), new CancellationToken(canceled: true)));

    private static byte[] Stored(IEnumerable<(string Name, byte[] Contents)> entries)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] contents) in entries)
            {
                using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(contents);
            }
        }

        return bytes.ToArray();
    }

    private static string Refusal(byte[] file) => Assert.Throws<InputException>(() => Read(file)).Message;

    private static byte[] Input(string name) =>
        File.ReadAllBytes(Repository.PathOf($"tests/ModelHost.Tests/Data/{name}"));
}
