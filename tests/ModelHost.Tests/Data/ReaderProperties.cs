using System.Globalization;
using System.Text;
using CsCheck;
using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

public class ReaderProperties
{
    private static readonly string[] Pieces =
    [
        "\n", "\n", "\r", ",", ",", ";", "\t", " ", "\"", "#", "-", ".", ":", "/", "0", "1", "2", "12", "31",
        "99", "1990", "9999", "0001", "1e18", "1e308", "1e-300", "20240131", "NA", "-999", "Q", "W", "T", "Jan",
        "PM", "year", "month", "day", "date", "t", "é", "(", ")", "%", "\uFEFF",
    ];

    private static readonly string[] Tables =
    [
        "date,y\n2024-01-30,1\n2024-01-31,2.5\n2024-02-01,3\n",
        "date;y\n30/01/24 10:00;1\n30/01/24 11:00;2,5\n30/01/24 12:00;3\n",
        "year month day y\n1990 1 30 5\n1990 1 31 6\n1990 2 1 7\n",
        "time,y\n1990.083,1\n1990.167,2\n1990.25,3\n",
        "t,y\n1,1\n2,5\n3,4\n",
        "month,day,y\n2,28,1\n3,1,5\n",
        "year,Q1,Q2,Q3,Q4\n1990,1,2,3,4\n1991,5,6,7,8\n",
        "land,1990,1991,1992\nA,1,2 p,4\nB,,5,3\n",
        ",y\n202011,1\n202012,5\n202101,2\n\nAnnual\n,y\n2020,6\n",
        "year,month,y\n2020,Nov,1\n,Dec,5\n2021,Jan,2\n,Feb,8\n",
        "year half y\n2020 1-1.5\n2020 2 5.5\n2021 1 2.5 Provisional\n",
        "s,y\na,5\nb,7\na,3\nb,1\na,8\nb,2\n",
        "time,y\n2023-10-29 01:00,1\n2023-10-29 02:00,5\n2023-10-29 02:00,2\n",
        "[{\"t\":1,\"y\":5},{\"t\":2,\"y\":3}]",
        "@attribute n string\n@attribute s date\n@frequency daily\n@data\nA:1990-01-01 00-00-00:1,2,4\n",
    ];

    private static readonly Gen<string> Damaged = Gen.Select(
        Gen.OneOf(Tables),
        Gen.Select(Gen.Int[0, 99], Gen.Int[0, 4], Gen.OneOf(Pieces)).Array[1, 4],
        (table, edits) => edits.Aggregate(table, (text, edit) =>
        {
            int at = edit.Item1 % text.Length;
            return text.Remove(at, Math.Min(edit.Item2, text.Length - at)).Insert(at, edit.Item3);
        }));

    private static readonly Gen<DataOptions> Options = Gen.OneOf(
        new DataOptions(),
        new DataOptions(),
        new DataOptions(),
        new DataOptions { Header = true, Footer = 1 },
        new DataOptions { Header = false, Skip = 1 },
        new DataOptions { Series = ["y"], Interpolate = true },
        new DataOptions { Time = ["year", "month"], To = "1990" },
        new DataOptions { DateFormat = "excel", From = "1900" },
        new DataOptions { DateFormat = "year" },
        new DataOptions { DateFormat = "dmy", Decimal = "comma" },
        new DataOptions { Layout = TableLayout.Columns, Frequency = "yearly" },
        new DataOptions { Layout = TableLayout.Rows, TimeZone = "Europe/Berlin" },
        new DataOptions { Layout = TableLayout.Years });

    [Fact]
    public void Any_input_gives_a_table_or_a_clear_error()
    {
        Gen<string> noise = Gen.OneOf(Pieces).Array[0, 40].Select(string.Concat);
        Gen<byte[]> files = Gen.Frequency(
            (1, Gen.Byte.Array[0, 60]),
            (3, noise.Select(Encoding.UTF8.GetBytes)),
            (8, Damaged.Select(Encoding.UTF8.GetBytes)));
        Check(Gen.Select(files, Options), cases: 10_000, sample =>
        {
            Exception error = Record.Exception(() => Read(sample.Item1, sample.Item2).Clean());
            Assert.True(
                error is null or InputException or DataOptionException,
                $"{Encoding.UTF8.GetString(sample.Item1)}\n{sample.Item2}\n{error}");
        });
    }

    [Fact]
    public void A_table_written_in_any_dialect_reads_back_exactly()
    {
        Gen<SeriesCalendar> axes = Gen.OneOf(
            SeriesCalendar.Index,
            new SeriesCalendar(TimeUnit.Year, Offset: 1900),
            new SeriesCalendar(TimeUnit.Quarter, Offset: 1900 * 4),
            new SeriesCalendar(TimeUnit.Month, Offset: 1900 * 12),
            new SeriesCalendar(TimeUnit.Day, Offset: 730_000),
            new SeriesCalendar(TimeUnit.Day, Step: 7, Offset: 730_000),
            new SeriesCalendar(TimeUnit.Weekday, Offset: 520_000),
            new SeriesCalendar(TimeUnit.Millisecond, Step: 900_000, Offset: 730_000 * Instants.Day));
        Gen<double> values = Gen.Frequency(
            (1, Gen.Const(double.NaN)),
            (4, Gen.Double[-1e12, 1e12]),
            (5, Gen.Select(Gen.Double[-1e4, 1e4], Gen.Int[0, 12], Math.Round)));
        Gen<(char, char)> dialects = Gen.OneOf((',', '.'), ('\t', '.'), (' ', '.'), (';', ','), (' ', ','));
        Check(Gen.Select(axes, Gen.Int[0, 300], values.Array[8, 40], dialects), cases: 500, sample =>
        {
            (SeriesCalendar axis, int start, double[] inner, (char delimiter, char mark)) = sample;
            double[] y = [0.5, .. inner, 1.5];
            IEnumerable<string> rows = y.Select((value, row) =>
                axis.Label(start + row) + delimiter + value.ToString(CultureInfo.InvariantCulture).Replace('.', mark));
            var options = new DataOptions { Missing = ["NA"] };
            DataFile file = Read($"time{delimiter}y|" + string.Join('|', rows), options);

            Assert.Equal(y, file.Single().Data[0].ToArray());
            Assert.Equal(string.Join('|', y.Select((_, row) => axis.Label(start + row))), file.Single().Labels());
            Assert.Equal(file.Clean(), Clean(file.Clean(), options));
        });
    }

    // CsCheck's own seed fixes only the first case.
    private static void Check<T>(Gen<T> generator, int cases, Action<T> assert)
    {
        var random = new PCG(stream: 1, seed: 7);
        for (int i = 0; i < cases; i++)
        {
            assert(generator.Generate(random, null, out _));
        }
    }
}
