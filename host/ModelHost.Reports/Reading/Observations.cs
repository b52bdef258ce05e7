namespace ModelHost.Reports.Reading;

/// <summary>One variable of one series, on its original scale.</summary>
internal sealed class Observations(string series, string variable, string firstTime)
{
    private const int MostSeries = 4;

    public string Series => series;

    public string Variable => variable;

    public string FirstTime => firstTime;

    public string LastTime { get; private set; } = "";

    public TimeGrain Grain => TimePositions.GrainOf(firstTime);

    public Points Points { get; } = new();

    /// <summary>Reads some variables of the first few series.</summary>
    public static List<Observations> Read(ResultFolder folder, IReadOnlyList<string> variables)
    {
        List<Observations> all = [];
        foreach (ObservedRow row in folder.Read<ObservedRow>(wanted: key => variables.Contains(key.Variable)))
        {
            if (all is not [.., Observations last] || last.Series != row.Series || last.Variable != row.Variable)
            {
                if (all.Count == MostSeries * variables.Count)
                {
                    break;
                }

                all.Add(last = new Observations(row.Series, row.Variable, row.Time));
            }

            last.Points.Add(TimePositions.Position(row.Time), row.Value);
            last.LastTime = row.Time;
        }

        return all;
    }
}
