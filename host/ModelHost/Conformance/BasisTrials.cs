using MathNet.Numerics.LinearAlgebra;

namespace ModelHost.Conformance;

/// <summary>What fitters rely on when they use a smoother's basis in place of its smooth.</summary>
internal sealed class BasisTrials(PenalizedBasis basis, double[] x)
{
    // Lambda is sought within this many powers of e of the one that balances the penalty and the data.
    private const double LogReach = 30;
    private const int Halvings = 40;

    // This share of the trace is added to the diagonal, since a function may have no point under it.
    private const double Jitter = 1e-14;

    private Matrix<double> Penalty =>
        Matrix<double>.Build.DenseOfRowMajor(basis.Size, basis.Size, basis.Penalty.ToArray());

    /// <summary>The penalised fit, by a dense solve, that leaves the same sum of squares as a given fit.</summary>
    public double[] FitAsCloselyAs(double[] fitted, double[] y, double[] weights)
    {
        Matrix<double> design = Design(x), penalty = Penalty;
        Matrix<double> weighted = design.MapIndexed((row, _, value) => weights[row] * value);
        Matrix<double> squares = weighted.TransposeThisAndMultiply(design);
        squares += Jitter * squares.Trace() * Matrix<double>.Build.DenseIdentity(basis.Size);
        Vector<double> moments = weighted.TransposeThisAndMultiply(Vector<double>.Build.DenseOfArray(y));
        double unit = penalty.Trace() > 0 ? squares.Trace() / penalty.Trace() : 0;

        double[] Fit(double log) => [.. design * (squares + unit * Math.Exp(log) * penalty).Solve(moments)];
        double SumOfSquares(double[] fit) => fit.Select((value, i) => weights[i] * Math.Pow(y[i] - value, 2)).Sum();

        double low = -LogReach, high = LogReach, wanted = SumOfSquares(fitted);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = SumOfSquares(Fit(middle)) < wanted ? (middle, high) : (low, middle);
        }

        return Fit(low);
    }

    public void LeavesLinesUnpenalised()
    {
        Matrix<double> design = Design(x), penalty = Penalty;
        Matrix<double> squares = design.TransposeThisAndMultiply(design);
        double lambda = penalty.Trace() > 0 ? squares.Trace() / penalty.Trace() : 0;
        double[] line = Specimens.Rescaled(x, 2, 1);
        Vector<double> moments = design.TransposeThisAndMultiply(Vector<double>.Build.DenseOfArray(line));
        Vector<double> coefficients = (squares + lambda * penalty).PseudoInverse() * moments;
        Expect.Close(line, [.. design * coefficients], 1e-6, "the penalised fit to a straight line is not that line");
    }

    public void CurveEqualsBasis()
    {
        double[] wider = Specimens.Rescaled(x, 2, 0), coefficients = Specimens.Noise(basis.Size, new RandomSource(1));
        Expect.Close(
            [.. Design(wider) * Vector<double>.Build.DenseOfArray(coefficients)],
            [.. wider.Select(basis.ToCurve(coefficients).Evaluate)],
            1e-4,
            "ToCurve differs from Evaluate. Both must continue as straight lines beyond the data");
    }

    private Matrix<double> Design(double[] at)
    {
        int[] first = new int[at.Length];
        double[] bands = new double[at.Length * basis.Width];
        basis.Evaluate(at, first, bands);
        return Matrix<double>.Build.Dense(at.Length, basis.Size, (row, column) =>
            column - first[row] is int k and >= 0 && k < basis.Width ? bands[row * basis.Width + k] : 0);
    }
}
