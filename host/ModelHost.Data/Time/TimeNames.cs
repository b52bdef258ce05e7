namespace ModelHost.Data;

/// <summary>What a column says about time, from the coarsest part to the finest.</summary>
internal enum TimePart
{
    None,
    Date,
    Year,
    Quarter,
    Month,
    Week,
    DayOfYear,
    Day,

    /// <summary>A time of any kind, or the time of day when it follows a date.</summary>
    Time,
    Hour,
    Minute,
    Second,

    /// <summary>The number of the observation.</summary>
    Count,
}

/// <summary>The names that people give to time columns.</summary>
internal static class TimeNames
{
    public static bool IsTime(string name) =>
        PartOf(name) is not (TimePart.None or TimePart.Minute or TimePart.Second) && name.Length > 2;

    /// <summary>Whether a column of labels divides time, so that it cannot name series. An English tag can.</summary>
    public static bool IsPeriod(string name) => name.ToLowerInvariant() switch
    {
        "season" or "seas" or "half" or "semester" or "fortnight" or "dekad" or "pentad" or "weekday" => true,
        "settlementperiod" or "settlement_period" or "settlement period" or "interval" or "halfhour" => true,
        "tag" => false,
        _ => IsTime(name) && PartOf(name) != TimePart.Count,
    };

    /// <summary>Whether a name says that its numbers tell things apart, even if they run 1, 2, 3.</summary>
    public static bool IsIdentifier(string name) => name.EndsWith("ID", StringComparison.Ordinal)
        || name.ToLowerInvariant().Split(' ', '_', '.')[^1] is "id" or "code" or "rank" or "fips";

    public static TimePart PartOf(string name)
    {
        // What follows a bracket is a unit: 'time (s)'.
        string bare = name.Split('(', '[')[0].ToLowerInvariant().Trim('#', ' ');
        return bare.Replace("_", "").Replace(" ", "").Replace(".", "").Replace("-", "") switch
        {
            "date" or "dates" or "datetime" or "timestamp" or "datum" or "fecha" or "dato" or "ds" or "yyyymm"
                or "yyyymmdd" or "yearmonth" or "observationdate" or "decimaldate" or "дата" => TimePart.Date,
            "year" or "years" or "yr" or "yyyy" or "yy" or "jahr" or "année" or "annee" or "an" or "año" or "ano"
                or "anno" or "jaar" or "år" or "rok" or "vuosi" or "год" or "decimalyear"
                or "epiyear" or "mmwryear" or "isoyear" or "fiscalyear" or "calendaryear" or "wateryear"
                or "financialyear" => TimePart.Year,
            "quarter" or "qtr" or "quartal" or "trimestre" or "kwartaal" or "kvartal" => TimePart.Quarter,
            "month" or "mon" or "mo" or "mm" or "mn" or "mth" or "monat" or "mois" or "mes" or "mês" or "mese"
                or "maand" or "månad" or "måned" or "miesiąc" or "месяц" => TimePart.Month,
            "week" or "wk" or "woche" or "semaine" or "semana" or "settimana" or "epiweek" or "mmwrweek"
                or "isoweek" or "yearweek" or "weekno" or "weeknumber" or "weekofyear" => TimePart.Week,
            "doy" or "dayofyear" or "yday" or "jday" => TimePart.DayOfYear,
            "day" or "dy" or "dd" or "da" or "tag" or "jour" or "día" or "dia" or "giorno" or "dag" => TimePart.Day,
            "time" or "period" or "zeit" or "uhrzeit" or "temps" or "tiempo" or "tempo" or "tijd" or "epoch"
                or "periode" or "période" or "periodo" or "timeperiod" => TimePart.Time,
            "hour" or "hr" or "hh" or "stunde" or "heure" or "hora" or "ora" or "uur" => TimePart.Hour,
            "minute" or "min" or "mi" => TimePart.Minute,
            "second" or "seconds" or "sec" or "ss" => TimePart.Second,
            "t" or "index" or "idx" or "obs" or "step" or "row" or "rownames" or "unnamed:0" => TimePart.Count,
            _ => TimePart.None,
        };
    }
}
