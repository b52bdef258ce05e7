using System.Globalization;
using System.Text;
using ModelHost.Data;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Writes series as plain CSV: the time in ISO form, the series if there are many, then the values.</summary>
internal static class CleanCsv
{
    public static void Write(IReadOnlyList<TimeSeries> all, Stream output, CancellationToken cancellation)
    {
        bool many = all[0].Name.Length > 0;
        string names = string.Join(',', all[0].Data.Names.Select(CellText.Escape));
        output.Write(Encoding.UTF8.GetBytes(many ? $"time,series,{names}\n" : $"time,{names}\n"));
        Span<byte> buffer = stackalloc byte[SeriesCalendar.LongestLabel];
        foreach (TimeSeries series in all)
        {
            byte[] name = many ? Encoding.UTF8.GetBytes($",{CellText.Escape(series.Name)}") : [];
            Frame data = series.Data;
            for (int row = 0; row < data.Length; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                output.Write(buffer[..series.Time.Format(data.Start + row, buffer)]);
                output.Write(name);
                for (int column = 0; column < data.Names.Count; column++)
                {
                    output.WriteByte((byte)',');
                    output.Write(Number(data[column].Span[row], buffer));
                }

                output.WriteByte((byte)'\n');
            }
        }
    }

    private static Span<byte> Number(double value, Span<byte> buffer) =>
        !double.IsNaN(value) && value.TryFormat(buffer, out int length, provider: CultureInfo.InvariantCulture)
            ? buffer[..length]
            : [];
}
