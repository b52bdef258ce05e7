using NodaTime;
using NodaTime.Text;
using NodaTime.TimeZones;

namespace ModelHost.Data;

/// <summary>The rules of time zones. They come with Noda Time, since the system's differ between machines.</summary>
internal static class TimeZones
{
    private static readonly Instant Epoch = Instant.FromUtc(1, 1, 1, 0, 0);

    /// <summary>One zone for each of the common rules of summer time.</summary>
    public static IEnumerable<DateTimeZone> Common => Named(
        "Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York", "Australia/Sydney", "Pacific/Auckland",
        "America/Mexico_City", "America/Sao_Paulo", "America/Santiago");

    /// <summary>Every inhabited zone, the best known first.</summary>
    public static IEnumerable<DateTimeZone> All => Common
        .Concat(Named("Asia/Shanghai", "Asia/Kolkata", "Asia/Tokyo", "Europe/Moscow"))
        .Concat(Named(TzdbDateTimeZoneSource.Default.ZoneLocations!.Select(place => place.ZoneId)));

    /// <summary>The zone that the options set, if they do.</summary>
    public static DateTimeZone? Of(DataOptions options) => options.TimeZone is not { } name
        ? null
        : Find(name) ?? throw new DataOptionException(
            nameof(DataOptions.TimeZone), Spelling.Unknown("time zone", name, DateTimeZoneProviders.Tzdb.Ids));

    /// <summary>The zone with a name such as Europe/Berlin or +01:00, or null.</summary>
    public static DateTimeZone? Find(string name) =>
        OffsetPattern.GeneralInvariant.Parse(name) is { Success: true } offset
            ? DateTimeZone.ForOffset(offset.Value)
            : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name == "utc" ? "UTC" : name);

    /// <summary>The milliseconds by which the zone is ahead of UTC, and those that are summer time.</summary>
    public static (double Ahead, double Savings) OffsetAt(DateTimeZone zone, double utc)
    {
        ZoneInterval interval = zone.GetZoneInterval(Epoch + Duration.FromMilliseconds(utc));
        return (interval.WallOffset.Milliseconds, interval.Savings.Milliseconds);
    }

    /// <summary>When the zone's clock shows a time: never, once or twice.</summary>
    public static ZoneLocalMapping Map(DateTimeZone zone, double local) =>
        zone.MapLocal((Epoch + Duration.FromMilliseconds(local)).InUtc().LocalDateTime);

    private static IEnumerable<DateTimeZone> Named(params IEnumerable<string> names) =>
        names.Select(name => DateTimeZoneProviders.Tzdb[name]);
}
