using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>
/// Series that a fit generates from its own resampled shocks. Each has the first rows, the inputs and the holes of the
/// series that was fitted.
/// </summary>
internal sealed class BootstrapSeries
{
    private readonly TimeSeries series;
    private readonly MemberForecaster forecaster;
    private readonly Innovations innovations;
    private readonly int origin;

    public BootstrapSeries(Member member, TimeSeries series)
    {
        this.series = series;
        innovations = new Innovations(member);

        // The process must run on through a missing input. The refit still finds it missing.
        TimeSeries filled = WithColumns(column => column < Targets ? series.Data[column] : CarriedOver(column));
        forecaster = (member with { Uncertainty = null }).On(filled, series.Observed - 1);

        // A fit may need more rows than its plan did, as when it chose a seasonal difference.
        int earliest = FirstOrigin(series.Data, member.LeastHistory);
        origin = Enumerable.Range(earliest, series.Observed - 1 - earliest).FirstOrDefault(CanStartAt, earliest);
    }

    /// <summary>Whether the shocks come in <see cref="SignedBlocks"/>, rather than one by one.</summary>
    public bool KeepsVolatility { get; init; }

    private int Targets => series.Data.TargetCount;

    /// <summary>Draws some series, less those that explode.</summary>
    public TimeSeries[] Draw(int count, RandomSource random, Workers workers)
    {
        Member member = forecaster.Member;
        Action<int, double[][]> fill = KeepsVolatility && new SignedBlocks(innovations, count) is var blocks
            ? (_, noise) => blocks.Draw(noise, random)
            : (_, noise) => innovations.Draw(noise, count, random);
        var wanted = new DrivenPaths(origin, series.Observed - 1 - origin, count, fill);
        (SamplePaths paths, int[] sound) = new PluginCall("simulation", member.Name)
            .Run(member.TimeLimit, workers, limited => forecaster.Simulate(wanted, limited));
        return
        [
            .. sound.Select(path => WithColumns(i => i < Targets ? Continued(paths, path, i) : series.Data[i])),
        ];
    }

    private static int FirstOrigin(Frame data, int memory)
    {
        for (int row = 0, complete = 0; row < data.Length - 1; row++)
        {
            bool isHole = Enumerable.Range(0, data.TargetCount).Any(target => double.IsNaN(data[target].Span[row]));
            complete = isHole ? 0 : complete + 1;
            if (complete == memory)
            {
                return row;
            }
        }

        // A model that reads only some of its lags may yet find them here. If not, its paths say what they lack.
        return Math.Min(memory, data.Length - 1) - 1;
    }

    private bool CanStartAt(int row)
    {
        // With holes among the first rows, each step up to the longest lag may read one.
        int steps = Math.Clamp(forecaster.Member.Memory, 1, series.Observed - 1 - row);
        try
        {
            Member member = forecaster.Member;
            new PluginCall("simulation", member.Name).Run(member.TimeLimit, Workers.Serial, limited =>
                forecaster.Simulate(new DrivenPaths(row, steps, Count: 1, FillNoise: (_, _) => { }), limited));
            return true;
        }
        catch (MissingValueException)
        {
            return false;
        }
    }

    private double[] Continued(SamplePaths paths, int path, int target)
    {
        double[] values = series.Data[target].ToArray();
        for (int row = origin + 1; row < values.Length; row++)
        {
            values[row] = double.IsNaN(values[row]) ? double.NaN : paths[target, row - origin].Span[path];
        }

        return values;
    }

    private double[] CarriedOver(int input)
    {
        double[] values = series.Data[input].ToArray();
        double latest = values.FirstOrDefault(double.IsFinite, double.NaN);
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = latest = double.IsNaN(values[row]) ? latest : values[row];
        }

        return values;
    }

    private TimeSeries WithColumns(Func<int, ReadOnlyMemory<double>> column) => series with
    {
        Data = new Frame(series.Data.Names, Targets, [.. series.Data.Names.Select((_, i) => column(i))])
        {
            Start = series.Data.Start,
            TimeLabel = series.Data.TimeLabel,
        },
    };
}
