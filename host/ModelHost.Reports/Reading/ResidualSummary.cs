namespace ModelHost.Reports.Reading;

/// <summary>What the plots need of one equation's residuals, in memory that does not grow with the rows.</summary>
internal sealed class ResidualSummary(string model, string variable)
{
    private readonly ThinnedScatter scatter = new(1200);

    // The positions of these columns in fitted.csv.
    private int time;
    private int fitted;
    private int residual;
    private int? scale;

    public string Model => model;

    public string Variable => variable;

    public TimeGrain Grain { get; private set; }

    public ThinnedLine OverTime { get; } = new(300);

    /// <summary>The conditional standard deviation, if the model has a variance.</summary>
    public ThinnedLine? Scale { get; private set; }

    public Points AgainstFitted => field ??= Points.Of(scatter.ToList(), point => point.X, point => point.Y);

    /// <summary>Summarises the featured models' residuals in one pass over fitted.csv.</summary>
    public static List<ResidualSummary> Read(RunResults results)
    {
        List<ResidualSummary> summaries =
        [
            .. from model in results.Featured
               from variable in results.Variables
               select new ResidualSummary(model, variable),
        ];
        RowKey? key = null;
        ResidualSummary? current = null;
        foreach (TableReader<FittedRow> table in results.Folder.Scan<FittedRow>(results.Series, wanted: null))
        {
            if (!ReferenceEquals(table.Key, key))
            {
                key = table.Key;
                current = summaries.Find(it => it.Model == key.Model && it.Variable == key.Variable);
                current?.Start(table);
            }

            current?.Add(table);
        }

        return summaries.FindAll(summary => summary.AgainstFitted.Count > 0);
    }

    private void Start(TableReader<FittedRow> table)
    {
        time = table.PositionOf(nameof(FittedRow.Time));
        fitted = table.PositionOf(nameof(FittedRow.Fitted));
        residual = table.PositionOf(nameof(FittedRow.Residual));
        scale = table.ReadRow().Scale is null ? null : table.PositionOf(nameof(FittedRow.Scale));
        Scale = scale is null ? null : new ThinnedLine(300);
        Grain = TimePositions.GrainOf(table.Text(time));
    }

    // There may be millions of rows, and of most the time need not be parsed.
    private void Add(TableReader<FittedRow> table)
    {
        double error = table.Number(residual);
        OverTime.Add(OverTime.Keeps(error) ? TimePositions.Position(table.Text(time)) : double.NaN, error);
        if (scale is int position)
        {
            double spread = table.Number(position);
            Scale!.Add(Scale.Keeps(spread) ? TimePositions.Position(table.Text(time)) : double.NaN, spread);
        }

        scatter.Add(table.Number(fitted), error);
    }
}
