using ModelHost.Evaluation;

namespace ModelHost.Execution;

/// <summary>A score against the truth as one array of numbers, for a journal. NaN stands for null.</summary>
internal static class TruthCodec
{
    private const int Figures = 8;

    public static double[] Encode(TruthScore score)
    {
        double?[] figures =
        [
            score.MeanError, score.CurveError, score.BandCoverage, score.FalseTerms, score.MissedTerms,
            score.BandWidth, score.BandScore, score.OwnBands,
        ];
        return
        [
            .. figures.Select(figure => figure ?? double.NaN),
            .. score.Curves.SelectMany(curve =>
                new double[] { curve.Term.Column, curve.Term.Steps, curve.Errors.Length }
                    .Concat(curve.Errors)
                    .Concat(curve.Covered)),
        ];
    }

    public static TruthScore Decode(double[] values)
    {
        double? Figure(int index) => double.IsNaN(values[index]) ? null : values[index];
        List<CurveDeviation> curves = [];
        Span<double> rest = values.AsSpan(Figures);
        while (rest is [double column, double steps, double count, .. var own])
        {
            int points = (int)count;
            curves.Add(new(new Lag((int)column, (int)steps), [.. own[..points]], [.. own.Slice(points, points)]));
            rest = own[(2 * points)..];
        }

        return new TruthScore
        {
            MeanError = Figure(0),
            CurveError = Figure(1),
            BandCoverage = Figure(2),
            FalseTerms = (int?)Figure(3),
            MissedTerms = (int?)Figure(4),
            BandWidth = Figure(5),
            BandScore = Figure(6),
            OwnBands = Figure(7),
            Curves = curves,
        };
    }
}
