using MathNet.Numerics.LinearAlgebra;

namespace ModelHost.Transforms;

/// <summary>
/// Regresses a series on a line and Fourier terms, with AR(1) errors, by Cochrane and Orcutt's quasi-differences. BIC
/// chooses the number of terms together with the errors' persistence, so a random walk's swings are not taken for a
/// cycle.
/// </summary>
internal static class HarmonicRegression
{
    // Rows are averaged into about this many blocks a cycle: days into weeks, which also removes their weekly season.
    private const int BlocksPerCycle = 52;

    private const double LeastCycles = 1.4;
    private const int MostCycles = 30;

    // The constant and the slope come before the Fourier terms.
    private const int Line = 2;

    // What any cycle must gain beyond BIC's penalty, since near a unit root its likelihood ratio is not chi-squared.
    private const double Hurdle = 10;

    private static readonly double[] Persistences = [0, 0.2, 0.4, 0.6, 0.75, 0.85, 0.92, 0.97];

    /// <returns>The cycle, or null if none is evident.</returns>
    public static Harmonics? Fit(ReadOnlySpan<double> values, long start, double period)
    {
        int size = Math.Max(1, (int)Math.Round(period / BlocksPerCycle));
        (double Time, double Mean)[] blocks = Blocks(values, start, size, MostCycles * BlocksPerCycle);
        int[] rows = [.. Enumerable.Range(0, blocks.Length).Where(IsPaired)];
        int most = Math.Min((int)((period / size - 1) / 2), rows.Length / 4 - Line);
        if (most < 1 || (rows.Length + 1.0) * size < LeastCycles * period)
        {
            return null;
        }

        // The response is the last column, so a Cholesky factor holds the fits of every order.
        double centre = rows.Average(row => blocks[row].Mean);
        double[] Row(int row) =>
        [
            1,
            (double)row / blocks.Length,
            .. Enumerable.Range(1, most)
                .Select(order => Harmonics.Wave(blocks[row].Time, period, order))
                .SelectMany(wave => new[] { wave.Sin, wave.Cos }),
            blocks[row].Mean - centre,
        ];
        double[][] table = [.. Enumerable.Range(0, blocks.Length).Select(Row)];
        Matrix<double> now = Matrix<double>.Build.DenseOfRowArrays(rows.Select(row => table[row]));
        Matrix<double> before = Matrix<double>.Build.DenseOfRowArrays(rows.Select(row => table[row - 1]));
        (Matrix<double> factor, int best) = Choose(now, before, most);
        return best == 0 ? null : Solve(factor, best, period, size);

        bool IsPaired(int row) => row > 0 && double.IsFinite(blocks[row].Mean + blocks[row - 1].Mean);
    }

    // The latest whole blocks, each with its middle time and the mean of its observed values.
    private static (double Time, double Mean)[] Blocks(ReadOnlySpan<double> values, long start, int size, int most)
    {
        var blocks = new (double, double)[Math.Min(values.Length / size, most)];
        for (int i = 0; i < blocks.Length; i++)
        {
            int first = values.Length - (blocks.Length - i) * size;
            double[] observed = Array.FindAll(values.Slice(first, size).ToArray(), double.IsFinite);
            blocks[i] = (start + first + (size - 1) / 2.0, observed.DefaultIfEmpty(double.NaN).Average());
        }

        return blocks;
    }

    private static (Matrix<double> Factor, int Order) Choose(Matrix<double> now, Matrix<double> before, int most)
    {
        Matrix<double> squares = now.TransposeThisAndMultiply(now), earlier = before.TransposeThisAndMultiply(before);
        Matrix<double> cross = now.TransposeThisAndMultiply(before);
        cross += cross.Transpose();

        // A trace of ridge lets the factor exist for an exact fit, or where holes leave a term undetermined.
        squares.SetDiagonal(squares.Diagonal() * (1 + 1e-10) + 1e-200);
        double Bic((Matrix<double> Factor, int Order) fit)
        {
            int used = Line + 2 * fit.Order, last = now.ColumnCount - 1;
            double residual = fit.Factor.Row(last, used, last + 1 - used).Sum(part => part * part);
            return now.RowCount * Math.Log(residual) + used * Math.Log(now.RowCount) + (fit.Order > 0 ? Hurdle : 0);
        }

        return Persistences.Select(rho => (squares - rho * cross + rho * rho * earlier).Cholesky().Factor)
            .SelectMany(factor => Enumerable.Range(0, most + 1).Select(order => (factor, order)))
            .MinBy(Bic);
    }

    private static Harmonics Solve(Matrix<double> factor, int order, double period, int size)
    {
        int used = Line + 2 * order;
        Vector<double> slopes =
            factor.SubMatrix(0, used, 0, used).Transpose().Solve(factor.Row(factor.RowCount - 1, 0, used));

        // The mean over a block flattens each wave by this factor.
        double Gain(int k) => double.SinPi(k * size / period) / (size * double.SinPi(k / period));
        double[] Coefficients(int offset) =>
            [.. Enumerable.Range(1, order).Select(k => slopes[Line + 2 * (k - 1) + offset] / Gain(k))];
        return new Harmonics(period, Coefficients(0), Coefficients(1));
    }
}
