using ModelHost.Evaluation;

namespace ModelHost.Execution;

/// <summary>A score against the truth as one array of numbers, for a journal. NaN stands for null.</summary>
internal static class TruthCodec
{
    private const int Figures = 10;

    public static double[] Encode(TruthScore score)
    {
        double?[] figures =
        [
            score.MeanError, score.CurveError, score.BandCoverage, score.FalseTerms, score.MissedTerms,
            score.BandWidth, score.BandScore, score.OwnBands, score.FreshError, score.ScaleError,
        ];
        return
        [
            .. figures.Select(figure => figure ?? double.NaN),
            .. score.Curves.SelectMany(curve =>
                new double[] { curve.Term.Column, curve.Term.Steps, curve.Errors.Length }
                    .Concat(curve.Errors)
                    .Concat(curve.Covered)
                    .Concat(curve.Unshifted)),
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
            double[][] parts = [.. own[..(3 * points)].ToArray().Chunk(points)];
            curves.Add(new(new Lag((int)column, (int)steps), parts[0], parts[1], parts[2]));
            rest = own[(3 * points)..];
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
            FreshError = Figure(8),
            ScaleError = Figure(9),
            Curves = curves,
        };
    }
}
