using System.Text;
using ModelHost.Data;
using ModelHost.Results;

namespace ModelHost.Tests.Data;

/// <summary>Reads small files that are written inline, with | for a line end.</summary>
internal static class Samples
{
    public static DataFile Read(byte[] bytes, DataOptions options = null) =>
        DataReader.Read("sample", bytes, options ?? new DataOptions(), CancellationToken.None);

    public static DataFile Read(string lines, DataOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(lines.Replace('|', '\n')), options);

    /// <summary>The numeric columns as the data command prints them.</summary>
    public static string Clean(this DataFile file)
    {
        using var output = new MemoryStream();
        CleanCsv.Write(file.Tabulate(file.NumericColumns), output, CancellationToken.None);
        return Encoding.UTF8.GetString(output.ToArray()).TrimEnd('\n').Replace('\n', '|');
    }

    public static string Clean(string lines, DataOptions options = null) => Read(lines, options).Clean();

    public static InputError Error(string lines, DataOptions options = null) =>
        Assert.Throws<InputException>(() => Clean(lines, options)).Errors.Single();

    /// <summary>A series with the given times, whose values count from 10 in uneven steps.</summary>
    public static DataFile Dated(string header, string times, DataOptions options = null) => Read(
        $"{header};y|" + string.Join('|', times.Split('|').Select((time, i) => $"{time};{10 + (i * i)}")), options);

    public static TimeSeries Single(this DataFile file) => file.Select(["y"], []).Single();

    public static string Labels(this TimeSeries series) => string.Join(
        '|', Enumerable.Range(0, series.Data.Length).Select(row => series.Data.TimeLabel(series.Data.Start + row)));
}
