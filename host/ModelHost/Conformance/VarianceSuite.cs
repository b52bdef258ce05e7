using ModelHost.Saving;
using static ModelHost.Conformance.Specimens;

namespace ModelHost.Conformance;

/// <summary>The checks of a variance. Its input is one series, which is also the residuals of a mean of zero.</summary>
internal sealed class VarianceSuite(IVariance variance) : Suite
{
    private const int Length = 400;
    private const int Steps = 3;

    protected override IEnumerable<Check> Checks =>
    [
        new("predicts its own scales", PredictsOwnScales),
        new("finite with ties", () => FiniteOrRefused(WithTies(Y))),
        new("finite with missing values", () => FiniteOrRefused(WithHoles(Y))),
        new("scales with y", ScalesWithY),
        new("is a standard deviation", IsStandardDeviation, Verdict.Noted),
        new("survives saving", SurvivesSaving),
    ];

    private double[] Y => Input(1)[0];

    // An ARCH process, whose variance both follows the last error and is a curve of the last value.
    protected override double[][] Input(int seed)
    {
        double[] y = Noise(Length, new RandomSource(seed));
        for (int t = 1; t < Length; t++)
        {
            y[t] *= Math.Sqrt(0.5 + 0.5 * y[t - 1] * y[t - 1]);
        }

        return [y];
    }

    protected override double[] Compute(double[][] input, Workers workers) =>
        Figures(Fit(input[0], workers), input[0]);

    private static Sample RowsOf(double[] y) => Sample.Complete(Frame(y), [Term.Of(Target, new Lag(0, 1))]);

    private static double[] Figures(FittedVariance fit, double[] y)
    {
        Expect.That(fit.Scales.Length == RowsOf(y).Count, $"there must be one scale for each residual");
        double[] scales = [.. fit.Scales.Span, .. Follow(fit.Predictor, y, y.Length - Steps)];
        Expect.That(Expect.Finite(scales, "the scales").Min() > 0, $"a scale is {scales.Min()}; it must be positive");
        Equation equation = fit.Describe();
        return
        [
            .. scales,
            .. Expect.Finite(
                equation.Coefficients.SelectMany(c => (double[])[c.Estimate, c.StandardError ?? 0])
                    .Concat(equation.Curves.SelectMany(c => c.Estimates.Concat(c.StandardErrors)))
                    .Append(equation.DegreesOfFreedom),
                "the figures of its description"),
        ];
    }

    // The scales of the rows from one on, as a forecast would give them to a path that took the series' own course.
    private static double[] Follow(IScalePredictor predictor, double[] y, int first)
    {
        IScaleFilter filter = predictor.Start(y.AsSpan(Math.Max(1, first - predictor.Memory)..first), count: 1);
        double[] scales = new double[y.Length - first];
        for (int row = first; row < y.Length; row++)
        {
            filter.Predict(new Sample(Frame(y), [row]), scales.AsSpan(row - first, 1));
            filter.Update([y[row]]);
        }

        return scales;
    }

    private FittedVariance Fit(double[] y, Workers? workers = null)
    {
        Sample sample = RowsOf(y);
        return variance.Fit(new Residuals(sample, [sample.Response(0)]), target: 0, Context(workers));
    }

    private void PredictsOwnScales()
    {
        FittedVariance fit = Fit(Y);
        Expect.Close(
            fit.Scales[^Steps..].ToArray(),
            Follow(fit.Predictor, Y, Length - Steps),
            1e-3,
            "a forecast's scale is not the fit's. A scale may use only earlier errors, and Memory must cover those");
    }

    private void FiniteOrRefused(double[] y) => MayRefuse(() =>
    {
        FittedVariance fit = Fit(y);
        return () => Figures(fit, y);
    });

    private void ScalesWithY() => Expect.Close(
        Fit(Y).Scales.ToArray(),
        Rescaled(Fit(Rescaled(Y, 1024, 0)).Scales.ToArray(), 1.0 / 1024, 0),
        1e-3,
        "scaling the residuals did not scale the scales");

    private void IsStandardDeviation()
    {
        double meanSquare = Y[1..].Zip(Fit(Y).Scales.ToArray(), (error, scale) => Math.Pow(error / scale, 2)).Average();
        Expect.That(
            meanSquare is > 0.6 and < 1.5, $"the residuals over their scales have a mean square of {meanSquare:F2}");
    }

    private void SurvivesSaving()
    {
        IScalePredictor predictor = Fit(Y).Predictor;
        IScalePredictor restored = variance.Load(new PredictorJson(PredictorJson.Save(predictor), [Target]));
        Expect.Close(
            Follow(predictor, Y, Length - Steps),
            Follow(restored, Y, Length - Steps),
            0,
            "the restored predictor gives other scales. Keep all that it needs in public properties");
    }
}
