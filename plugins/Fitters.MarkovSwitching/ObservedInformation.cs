using ModelHost.Numerics;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>
/// Standard errors from the curvature of the likelihood, and robust ones from its sandwich (White 1982). Its arguments
/// are each regime's coefficients, the logs of the scales, and the log odds of each move against staying.
/// </summary>
internal sealed class ObservedInformation
{
    // About the cube root of the rounding error, which is best for central differences of arguments near 1.
    private const double Nudge = 1e-5;

    private readonly SwitchingRegression regression;
    private readonly int regimes;
    private readonly int size;
    private readonly int scales;
    private readonly double[] point;
    private readonly Cholesky factor;

    // Per argument, the derivative of each step's log density.
    private readonly double[][] scores;

    public ObservedInformation(SwitchingRegression regression, SwitchingParameters estimates, bool switchingVariance)
    {
        (this.regression, regimes, size) = (regression, estimates.Regimes, regression.Columns.Length);
        scales = switchingVariance ? regimes : 1;
        point =
        [
            .. estimates.Coefficients.SelectMany(regime => regime),
            .. estimates.Scales.Take(scales).Select(scale => Math.Log(scale)),
            .. estimates.Chain.Transitions.SelectMany((row, from) => Leaving(row, from, p => Math.Log(p / row[from]))),
        ];
        double[] curvature = [.. point.SelectMany((_, i) => Derivative(i, Score).Select(slope => -slope))];
        factor = Cholesky.Of(curvature, point.Length);
        scores = [.. point.Select((_, i) => Derivative(i, at => regression.Filter(at).LogDensities))];
    }

    /// <summary>An estimate with its errors by the delta method, or with none if it is not identified.</summary>
    /// <param name="estimate">The estimate.</param>
    /// <param name="function">It, as a function of the parameters.</param>
    public Coefficient WithErrors(Coefficient estimate, Func<SwitchingParameters, double> function)
    {
        double[] gradient = [.. point.Select((_, i) => Derivative(i, at => [function(at)])[0])];
        if (gradient.Where((_, i) => factor.IsDependent(i)).Any(slope => slope != 0))
        {
            return estimate;
        }

        factor.Forward(gradient);
        double error = Math.Sqrt(Vectors.SumOfSquares(gradient));
        factor.Backward(gradient);
        double[] influence = new double[regression.Steps];
        for (int i = 0; i < gradient.Length; i++)
        {
            Vectors.AddScaled(influence, gradient[i], scores[i]);
        }

        return estimate with { StandardError = error, RobustError = new(Math.Sqrt(Vectors.SumOfSquares(influence))) };
    }

    private static IEnumerable<double> Leaving(double[] row, int from, Func<double, double> value) =>
        row.Where((_, to) => to != from).Select(value);

    private double[] Derivative(int argument, Func<SwitchingParameters, double[]> function)
    {
        double[] At(double change) => function(Parameters([.. point.Select((x, i) => i == argument ? x + change : x)]));
        return [.. At(Nudge).Zip(At(-Nudge), (above, below) => (above - below) / (2 * Nudge))];
    }

    private SwitchingParameters Parameters(double[] arguments)
    {
        int firstScale = regimes * size, firstMove = firstScale + scales;
        double[] Row(int from)
        {
            int first = firstMove + from * (regimes - 1);
            List<double> odds = [.. arguments[first..(first + regimes - 1)].Select(Math.Exp)];
            odds.Insert(from, 1);
            return [.. odds.Select(own => own / odds.Sum())];
        }

        int[] all = [.. Enumerable.Range(0, regimes)];
        return new SwitchingParameters(
            Array.ConvertAll(all, regime => arguments[(regime * size)..((regime + 1) * size)]),
            Array.ConvertAll(all, regime => Math.Exp(arguments[firstScale + regime % scales])),
            new MarkovChain(Array.ConvertAll(all, Row)));
    }

    // Fisher's identity: the score is that of known regimes, averaged over their smoothed probabilities.
    private double[] Score(SwitchingParameters at)
    {
        (_, double[][] weights, double[][] moves) = regression.Expect(at);
        double[] score = new double[regimes * size + scales], weighted = new double[regression.Steps];
        for (int regime = 0; regime < regimes; regime++)
        {
            double[] residuals = regression.Residuals(at.Coefficients[regime]);
            double variance = at.Scales[regime] * at.Scales[regime];
            Vectors.Multiply(weights[regime], residuals, weighted);
            for (int j = 0; j < size; j++)
            {
                score[regime * size + j] = Vectors.Dot(weighted, regression.Columns[j]) / variance;
            }

            score[regimes * size + regime % scales] +=
                Vectors.Dot(weighted, residuals) / variance - Vectors.Sum(weights[regime]);
        }

        double[] Surplus(int from) =>
            [.. moves[from].Select((count, to) => count - at.Chain.Transitions[from][to] * moves[from].Sum())];
        return [.. score, .. moves.SelectMany((_, from) => Leaving(Surplus(from), from, surplus => surplus))];
    }
}
