using ModelHost.Saving;
using static ModelHost.Conformance.Specimens;

namespace ModelHost.Conformance;

/// <summary>
/// The checks of a transform. Its input is one monthly series between 0 and 1, where logs and logits both exist. The
/// last rows are not fitted, and stand for a forecast's path.
/// </summary>
internal sealed class TransformSuite(ITransform transform) : Suite
{
    private const int Length = 400;
    private const int Steps = 15;
    private const int Fitted = Length - Steps;
    private const int Period = 12;

    // No multiple of the period, so that a map which takes a row's position for its time fails the round trip.
    private const long Start = 1001;

    private const double Tolerance = 1e-8;

    protected override IEnumerable<Check> Checks =>
    [
        new("maps paths back", MapsPathsBack),
        new("undoes a value", UndoesValue),
        new("reads no later row", ReadsNoLaterRow),
        new("keeps holes", KeepsHoles),
        new("finite with ties", () => FiniteOrRefused(Array.ConvertAll(Y, y => Math.Round(20 * y) / 20))),
        new("survives saving", SurvivesSaving),
    ];

    private double[] Y => Input(1)[0];

    protected override double[][] Input(int seed) =>
    [
        [
            .. Series(Length, seed)
                .Select((noise, t) => 0.3 + 0.3 * t / Length + 0.1 * double.SinPi(2.0 * t / Period) + 0.03 * noise),
        ],
    ];

    protected override double[] Compute(double[][] input, Workers workers) => Figures(Fit(input[0]), input[0]);

    private static double[] Inverted(ISeriesMap map, double[] y, double[] z)
    {
        // The second target and the second path, so that a map which ignores either is found out.
        var paths = new SamplePaths(targetCount: 2, Steps, count: 2);
        for (int step = 1; step <= Steps; step++)
        {
            paths[1, step].Span.Fill(z[Fitted + step - 1]);
        }

        var past = new Frame(["other", Target], 2, [new double[Fitted], y.AsMemory(0, Fitted)]) { Start = Start };
        map.Invert(paths, target: 1, past);
        return [.. Enumerable.Range(1, Steps).Select(step => paths[1, step].Span[1])];
    }

    private ISeriesMap Fit(double[] y) => transform.Fit(y.AsSpan(0, Fitted), Start, Period).Map;

    private double[] Applied(ISeriesMap map, double[] y)
    {
        double[] z = map.Apply(y, Start);
        Expect.That(z.Length == y.Length, $"Apply gave {z.Length} values for {y.Length} rows");
        for (int row = transform.Memory; row < y.Length; row++)
        {
            bool readsHole = y[(row - transform.Memory)..(row + 1)].Any(double.IsNaN);
            Expect.That(
                double.IsFinite(z[row]) || (readsHole && double.IsNaN(z[row])),
                $"Apply gave {z[row]} for {y[row]}. If it reads earlier rows, Memory must say how many");
        }

        return z;
    }

    private double[] Figures(ISeriesMap map, double[] y)
    {
        double[] z = Applied(map, y);
        return [.. z, .. Expect.Finite(Inverted(map, y, z), "the paths that were mapped back")];
    }

    private void MapsPathsBack()
    {
        ISeriesMap map = Fit(Y);
        Expect.Close(
            Y[Fitted..],
            Inverted(map, Y, Applied(map, Y)),
            Tolerance,
            "a path along the transformed series did not come back as the series");
    }

    private void UndoesValue()
    {
        ISeriesMap map = Fit(Y);
        double[] y = Y[Fitted..], z = Applied(map, Y)[Fitted..];
        Expect.Close(
            y,
            [.. z.Select((value, i) => map.Undo(value) ?? y[i])],
            Tolerance,
            "Undo did not give a value back. It must give null if that takes the value's time or past");
    }

    private void ReadsNoLaterRow()
    {
        ISeriesMap map = Fit(Y);
        double[] whole = Applied(map, Y);
        foreach (int rows in (int[])[Length / 4, Fitted, Length - 1])
        {
            Expect.Close(
                whole[..rows],
                Applied(map, Y[..rows]),
                1e-12,
                "later rows changed a transformed value, so a backtest would see its future. Estimate in Fit alone");
        }
    }

    private void KeepsHoles() => MayRefuse(() =>
    {
        double[] y = WithHoles(Y);
        ISeriesMap map = Fit(y);
        return () => Expect.That(
            y.Zip(Applied(map, y)).All(row => !double.IsNaN(row.First) || double.IsNaN(row.Second)),
            $"a missing value was filled in. NaN must stay NaN");
    });

    private void FiniteOrRefused(double[] y) => MayRefuse(() =>
    {
        ISeriesMap map = Fit(y);
        return () => Figures(map, y);
    });

    private void SurvivesSaving()
    {
        ISeriesMap map = Fit(Y);
        ISeriesMap restored = transform.Load(new PredictorJson(PredictorJson.Save(map), [Target]));
        Expect.Close(
            Figures(map, Y),
            Figures(restored, Y),
            0,
            "the restored map gives other values. Keep all that it needs in public properties");
    }
}
