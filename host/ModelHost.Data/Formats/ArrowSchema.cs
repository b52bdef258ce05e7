using System.Text.Json.Nodes;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace ModelHost.Data;

/// <summary>What Arrow, polars and pandas note in a Parquet file about its times.</summary>
internal sealed class ArrowSchema
{
    private readonly Schema? schema;
    private readonly JsonNode? pandas;

    /// <param name="metadata">The keys and values in the file's footer.</param>
    public ArrowSchema(IReadOnlyDictionary<string, string> metadata)
    {
        if (metadata.TryGetValue("ARROW:schema", out string? encoded))
        {
            schema = TryRead(Convert.FromBase64String(encoded));
            IsUnreadable = schema is null;
        }

        pandas = metadata.TryGetValue("pandas", out string? notes) ? JsonNode.Parse(notes) : null;
    }

    /// <summary>Whether Arrow's notes are lost, as one column of a type that its library lacks makes them.</summary>
    public bool IsUnreadable { get; }

    /// <summary>An index of evenly spaced years, which pandas describes but does not store.</summary>
    public (string Name, int Start, int Step)? Years =>
        pandas?["index_columns"] is JsonArray and [JsonObject range]
        && (long?)range["start"] is >= 1500 and <= 2200 and long start && (long?)range["stop"] is >= 1500 and <= 2201
        && (string?)range["name"] is { } name && TimeNames.IsTime(name)
            ? (name, (int)start, (int?)range["step"] ?? 1)
            : null;

    /// <summary>The zone of a column of timestamps. fastparquet notes it for pandas alone.</summary>
    public string? ZoneOf(string column) => FieldOf(column)?.DataType is TimestampType { Timezone: [_, ..] name }
        ? name
        : (pandas?["columns"] as JsonArray)?.Where(one => $"{one?["field_name"] ?? one?["name"]}" == column)
            .Select(one => (string?)one?["metadata"]?["timezone"]).FirstOrDefault();

    /// <summary>What puts a stored timestamp on the clock of the column's zone.</summary>
    /// <param name="column">The column.</param>
    /// <param name="isUtc">Whether the stored times are in UTC, rather than on some local clock already.</param>
    public Func<DateTime, object> ClockOf(string column, bool isUtc)
    {
        if (ZoneOf(column) is not { } name)
        {
            return time => DateTime.SpecifyKind(time, isUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified);
        }

        // dateutil names a zone by its file, as in dateutil//usr/share/zoneinfo/Europe/Berlin.
        NodaTime.DateTimeZone zone = TimeZones.Find(name.Split("zoneinfo/")[^1].Replace("dateutil/", ""))
            ?? throw new NotSupportedException($"unknown zone '{name}'");
        return utc =>
        {
            double ahead = TimeZones.OffsetAt(zone, utc.Ticks / TimeSpan.TicksPerMillisecond).Ahead;

            // Zones were once whole seconds from UTC, which an offset cannot say.
            TimeSpan offset = TimeSpan.FromMinutes(Math.Round(ahead / Instants.Minute));
            return new DateTimeOffset(utc.Ticks + (long)(ahead * TimeSpan.TicksPerMillisecond), offset);
        };
    }

    /// <summary>What labels the periods of pandas, which are counted from 1970. Null for any other column.</summary>
    public Func<long, string>? PeriodsOf(string column)
    {
        IReadOnlyDictionary<string, string>? notes = FieldOf(column)?.Metadata;
        if (notes?.GetValueOrDefault("ARROW:extension:name") != "pandas.period")
        {
            return null;
        }

        double day = Instants.OfDate(1970, 1, 1) / Instants.Day;
        string frequency = $"{JsonNode.Parse(notes["ARROW:extension:metadata"])?["freq"]}";
        string[] parts = frequency.Split('-');
        int weekEnd = System.Array.IndexOf(["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"], parts[^1]);
        SeriesCalendar Clock(double unit) => new(TimeUnit.Millisecond, unit, day * Instants.Day);

        // Periods of 30min are counted in minutes.
        SeriesCalendar? calendar = parts[0].TrimStart("0123456789".ToCharArray()) switch
        {
            "Y" or "A" => new(TimeUnit.Year, Offset: 1970),
            "Q" => new(TimeUnit.Quarter, Offset: 1970 * 4),
            "M" => new(TimeUnit.Month, Offset: 1970 * 12),
            "D" => new(TimeUnit.Day, Offset: day),
            "B" => new(TimeUnit.Weekday, Offset: DayPattern.MondayToFriday.Position(day)),
            "h" or "H" => Clock(Instants.Hour),
            "min" or "T" => Clock(Instants.Minute),
            "s" or "S" => Clock(Instants.Second),
            "ms" or "L" => Clock(1),

            // Week 1 of W-SUN ends on Sunday 4 January 1970. A week is labelled by its first day.
            "W" when weekEnd >= 0 => new(TimeUnit.Day, Step: 7, Offset: day - 10 + weekEnd),
            _ => null,
        };
        return calendar is null ? count => Phrase.Of($"{frequency} period {count}") : calendar.Label;
    }

    private static Schema? TryRead(byte[] bytes)
    {
        try
        {
            using var reader = new ArrowStreamReader(bytes);
            return reader.Schema;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library throws a plain Exception for an integer of 128 bits.
            return null;
        }
    }

    private Field? FieldOf(string column) => schema?.FieldsLookup[column].FirstOrDefault();
}
