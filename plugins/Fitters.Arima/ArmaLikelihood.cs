using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>Estimates for given orders.</summary>
/// <param name="Orders">The orders.</param>
/// <param name="Coefficients">The estimates. The constant is in standard deviations from the sample mean.</param>
/// <param name="SumOfSquares">
/// The likelihood, as the residual sum of squares that would give it in a regression.
/// </param>
/// <param name="Converged">False if the search ran out of steps.</param>
internal sealed record ArmaEstimate(ArmaOrders Orders, double[] Coefficients, double SumOfSquares, bool Converged);

/// <summary>The exact Gaussian likelihood of a differenced series.</summary>
internal sealed class ArmaLikelihood
{
    // A partial autocorrelation of 1 is a unit root, where the stationary likelihood does not exist.
    private const double LargestPartial = 0.999;

    // About the fourth root of the rounding error, which is best for second differences of arguments near 1.
    private const double DifferenceStep = 2e-4;

    private readonly double[] differences;
    private readonly double[] difference;
    private readonly int period;
    private readonly int[] rows;
    private readonly double centre;
    private readonly double spread;

    public ArmaLikelihood(double[] series, Differencing differencing)
    {
        difference = differencing.Polynomial;
        period = differencing.Period;
        differences = differencing.Apply(series);
        rows = [.. Enumerable.Range(0, series.Length).Where(row => double.IsFinite(differences[row]))];
        double[] observed = Array.FindAll(differences, double.IsFinite);
        centre = Vectors.Mean(observed);
        spread = Vectors.StandardDeviation(observed);
    }

    /// <summary>The rows whose difference was observed.</summary>
    public IReadOnlyList<int> Rows => rows;

    public ArimaFilter Filter(ArmaOrders orders, double[] coefficients)
    {
        (double[] ar, double[] ma) = orders.Polynomials(coefficients, period);
        return new ArimaFilter(ar, difference, ma, orders.Constant ? centre + spread * coefficients[^1] : 0);
    }

    public ArmaEstimate Maximize(ArmaOrders orders, CancellationToken cancellation)
    {
        double[] limits = [.. Enumerable.Repeat(LargestPartial, orders.Count)];
        if (orders.Constant)
        {
            limits[^1] = double.PositiveInfinity;
        }

        Minimum minimum = Marquardt.Minimize(point => Errors(orders, orders.Coefficients(point)), limits, cancellation);
        return new ArmaEstimate(orders, orders.Coefficients(minimum.Point), minimum.Value, minimum.Converged);
    }

    /// <summary>The estimates in the data's units, with standard errors from the observed information.</summary>
    public IEnumerable<Coefficient> Describe(ArmaEstimate estimate, string constantName)
    {
        (ArmaOrders orders, double[] point, double sumOfSquares, _) = estimate;
        double[] inverse = Curvature(orders, point).Inverse();
        double? Error(int i) => inverse[i * point.Length + i] is > 0 and double variance
            ? Math.Sqrt(variance * sumOfSquares / rows.Length)
            : null;

        IEnumerable<Coefficient> terms = orders.Names.Select((name, i) => new Coefficient(name, point[i], Error(i)));
        return orders.Constant
            ? terms.Append(new Coefficient(constantName, Filter(orders, point).Mean, spread * Error(point.Length - 1)))
            : terms;
    }

    // Half the second derivatives of the sum of squares. On the edge of the stationary or invertible models they may
    // not exist or show no maximum, and the Gauss-Newton approximation stands in.
    private Cholesky Curvature(ArmaOrders orders, double[] point)
    {
        double At(int i, int up, int j, int across)
        {
            double[] moved = [.. point];
            moved[i] += up * DifferenceStep;
            moved[j] += across * DifferenceStep;
            return Vectors.SumOfSquares(Errors(orders, moved));
        }

        int size = point.Length;
        double[] second = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double change = At(i, 1, j, 1) - At(i, 1, j, -1) - At(i, -1, j, 1) + At(i, -1, j, -1);
                second[i * size + j] = change / (8 * DifferenceStep * DifferenceStep);
            }
        }

        var exact = Cholesky.Of(second, size);
        return exact.Rank == size
            ? exact
            : Cholesky.Of(Marquardt.Linearize(at => Errors(orders, at), point, Errors(orders, point)).Curvature, size);
    }

    // Each error over its own standard deviation, and all times the geometric mean of those, so that least squares
    // maximises the likelihood.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Errors(ArmaOrders orders, double[] point)
    {
        ArimaFilter model = Filter(orders, point);
        double[] errors = new double[rows.Length];
        if (!model.Ar.HasRootsBeyond(1))
        {
            // Rounding has put a root on the unit circle.
            Array.Fill(errors, double.NaN);
            return errors;
        }

        var recursion = new ArmaRecursion(model.Ar, model.Ma);
        double logDeterminant = 0;
        for (int t = rows[0], next = 0; next < rows.Length; t++)
        {
            double error = 0;
            if (t == rows[next])
            {
                error = differences[t] - model.Mean - recursion.Mean;
                errors[next++] = error / Math.Sqrt(recursion.Variance);
                logDeterminant += Math.Log(recursion.Variance);
            }

            recursion.Absorb(error);
        }

        Vectors.Standardize(errors, 0, Math.Exp(logDeterminant / (2 * errors.Length)), errors);
        return errors;
    }
}
