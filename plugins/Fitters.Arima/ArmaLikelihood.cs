using System.Runtime.Intrinsics;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>Estimates for given orders.</summary>
/// <param name="Orders">The orders.</param>
/// <param name="Coefficients">
/// The estimates, with the inputs' last. Those and the constant are in standard deviations from least squares.
/// </param>
/// <param name="SumOfSquares">
/// The likelihood, as the residual sum of squares that would give it in a regression.
/// </param>
/// <param name="Converged">False if the search ran out of steps.</param>
internal sealed record ArmaEstimate(ArmaOrders Orders, double[] Coefficients, double SumOfSquares, bool Converged);

/// <summary>The exact Gaussian likelihood of a differenced series, less a regression on any inputs.</summary>
internal sealed class ArmaLikelihood
{
    // A partial autocorrelation of 1 is a unit root, where the stationary likelihood does not exist.
    private const double LargestPartial = 0.999;

    // About the fourth root of the rounding error, which is best for second differences of arguments near 1.
    private const double DifferenceStep = 2e-4;

    // Variances are multiplied up to this before their logarithm is taken.
    private const double LargestProduct = 1e100;

    private readonly double[] differences;
    private readonly double[] difference;
    private readonly int period;
    private readonly int[] rows;
    private readonly double centre;
    private readonly double spread;
    private readonly ScaledInput[] inputs = [];

    public ArmaLikelihood(double[] series, double[][] inputColumns, Differencing differencing)
    {
        difference = differencing.Polynomial;
        period = differencing.Period;
        double[] response = differencing.Apply(series);
        double[][] changes = Array.ConvertAll(inputColumns, differencing.Apply);
        rows =
        [
            .. Enumerable.Range(0, series.Length)
                .Where(row => double.IsFinite(response[row] + (changes.Length > 0 ? changes[0][row] : 0))),
        ];
        differences = Observed(response);
        if (changes.Length > 0 && rows.Length > 1)
        {
            // The search starts from least squares.
            double[][] columns = Array.ConvertAll(changes, Observed);
            Regression start = InputColumns.Solver(columns, differencing.IsNone).Fit(differences);
            inputs = [.. columns.Select((column, j) => new ScaledInput(column, start.Slopes[j], start.Variance))];
            Array.ForEach(inputs, input => Vectors.AddScaled(differences, -input.Start, input.Values));
        }

        centre = Vectors.Mean(differences);
        spread = Vectors.StandardDeviation(differences);
    }

    /// <summary>The rows whose difference was observed, with those of the inputs.</summary>
    public IReadOnlyList<int> Rows => rows;

    public int InputCount => inputs.Length;

    public ArimaFilter Filter(ArmaOrders orders, double[] coefficients)
    {
        (double[] ar, double[] ma) = orders.Polynomials(coefficients, period);
        double mean = orders.Constant ? centre + Vectors.Dot(ConstantWeights(orders), coefficients) : 0;
        return new ArimaFilter(ar, difference, ma, mean);
    }

    /// <summary>The inputs' coefficients, in the data's units.</summary>
    public double[] Slopes(ArmaOrders orders, double[] coefficients) =>
        [.. inputs.Select((input, j) => input.Start + input.Unit * coefficients[orders.Count + j])];

    public ArmaEstimate Maximize(ArmaOrders orders, CancellationToken cancellation)
    {
        double[] limits =
        [
            .. Enumerable.Range(0, orders.Count + inputs.Length)
                .Select(position => orders.IsPartial(position) ? LargestPartial : double.PositiveInfinity),
        ];
        Minimum minimum = Marquardt.Minimize(
            points => Errors(orders, Array.ConvertAll(points, orders.Coefficients)), limits, cancellation);
        return new ArmaEstimate(orders, orders.Coefficients(minimum.Point), minimum.Value, minimum.Converged);
    }

    /// <summary>The estimates in the data's units, with errors from the information and its sandwich.</summary>
    public IEnumerable<Coefficient> Describe(ArmaEstimate estimate, string constantName, IReadOnlyList<Term> terms)
    {
        (ArmaOrders orders, double[] point, double sumOfSquares, _) = estimate;
        Cholesky curvature = Curvature(orders, point);
        double[] errors = Errors(orders, point);
        double[][] jacobian = Marquardt.Jacobian(at => Errors(orders, at), point, errors);
        Sandwich sandwich = new LeastSquares(errors.Length, [.. jacobian], intercept: false)
            .SandwichOf(errors, mayBeCorrelated: !orders.Names.Any());

        double[] Only(int position, double unit) => [.. point.Select((_, i) => i == position ? unit : 0)];
        Coefficient Estimate(string name, double value, int position, double[] combination)
        {
            curvature.Forward(combination);
            double error = Math.Sqrt(Vectors.SumOfSquares(combination) * sumOfSquares / rows.Length);
            curvature.Backward(combination);
            double[] weights = new double[errors.Length];
            for (int j = 0; j < combination.Length; j++)
            {
                Vectors.AddScaled(weights, combination[j], jacobian[j]);
            }

            return curvature.IsDependent(position)
                ? new Coefficient(name, value, null)
                : new Coefficient(name, value, error) { RobustError = sandwich.ErrorOf(weights) };
        }

        List<Coefficient> all = [.. orders.Names.Select((name, i) => Estimate(name, point[i], i, Only(i, 1)))];
        if (orders.Constant)
        {
            all.Add(Estimate(constantName, Filter(orders, point).Mean, orders.Count - 1, ConstantWeights(orders)));
        }

        return all.Concat(Slopes(orders, point).Select((slope, j) =>
            Estimate(terms[j].Name, slope, orders.Count + j, Only(orders.Count + j, inputs[j].Unit))));
    }

    private double[] Observed(double[] column) => Array.ConvertAll(rows, row => column[row]);

    // How the constant moves with each argument. It makes up for the inputs' means, so that the search need not.
    private double[] ConstantWeights(ArmaOrders orders) =>
        [.. new double[orders.Count - 1], spread, .. inputs.Select(input => -input.Unit * input.Mean)];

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

    private double[] Errors(ArmaOrders orders, double[] point) => Errors(orders, [point])[0];

    private double[][] Errors(ArmaOrders orders, double[][] points)
    {
        double[][] errors = new double[points.Length][];
        List<(ArimaFilter Model, double[] Errors)> sound = [];
        foreach ((int k, double[] point) in points.Index())
        {
            ArimaFilter model = Filter(orders, point);
            errors[k] = GC.AllocateUninitializedArray<double>(differences.Length);
            if (!model.Ar.HasRootsBeyond(1) || (orders.MaLags.Count > 0 && !model.Ma.HasRootsBeyond(1)))
            {
                // Rounding, or a step in the coefficients of chosen lags, has put a root on or within the unit circle.
                Array.Fill(errors[k], double.NaN);
                continue;
            }

            Vectors.Standardize(differences, model.Mean, 1, errors[k]);
            for (int j = 0; j < inputs.Length; j++)
            {
                Vectors.AddScaled(errors[k], -inputs[j].Unit * point[orders.Count + j], inputs[j].Values);
            }

            sound.Add((model, errors[k]));
        }

        foreach ((ArimaFilter Model, double[] Errors)[] batch in sound.Chunk(ArmaRecursion.Lanes))
        {
            var recursion = new ArmaRecursion(Array.ConvertAll(batch, one => one.Model));
            Whiten(recursion, Array.ConvertAll(batch, one => one.Errors));
        }

        return errors;
    }

    // Turns each lane's series into its errors. Each is over its own standard deviation, and all are times the
    // geometric mean of those, so that least squares maximises the likelihood.
    private void Whiten(ArmaRecursion recursion, double[][] columns)
    {
        (double[] first, double[] second, double[] third, double[] fourth) = ArmaRecursion.ByLane(columns);
        Vector256<double> determinant = Vector256<double>.One;
        Span<double> logDeterminants = stackalloc double[ArmaRecursion.Lanes];
        for (int t = rows[0], i = 0; i < rows.Length; t++)
        {
            Vector256<double> error = Vector256<double>.Zero;
            if (t == rows[i])
            {
                error = Vector256.Create(first[i], second[i], third[i], fourth[i]) - recursion.Mean;
                Vector256<double> scaled = error / Vector256.Sqrt(recursion.Variance);
                (first[i], second[i], third[i], fourth[i]) = (scaled[0], scaled[1], scaled[2], scaled[3]);
                determinant *= recursion.Variance;
                if (++i == rows.Length || Vector256.GreaterThanAny(determinant, Vector256.Create(LargestProduct)))
                {
                    for (int lane = 0; lane < columns.Length; lane++)
                    {
                        logDeterminants[lane] += Math.Log(determinant[lane]);
                    }

                    determinant = Vector256<double>.One;
                }
            }

            recursion.Absorb(error);
        }

        for (int lane = 0; lane < columns.Length; lane++)
        {
            Vectors.Standardize(columns[lane], 0, Math.Exp(logDeterminants[lane] / (2 * rows.Length)), columns[lane]);
        }
    }

    /// <summary>An input's differences at the fitted rows, and its coefficient by least squares.</summary>
    private sealed class ScaledInput(double[] values, double start, double residualVariance)
    {
        public double[] Values => values;

        public double Start => start;

        public double Mean { get; } = Vectors.Mean(values);

        /// <summary>A change in the coefficient that moves the fit by about the residuals' spread.</summary>
        public double Unit { get; } = Size(values) is > 0 and double size ? Math.Sqrt(residualVariance) / size : 0;

        // A trend's differences are constant, but for rounding.
        private static double Size(double[] values) =>
            Math.Max(Vectors.StandardDeviation(values), 1e-3 * Math.Abs(Vectors.Mean(values)));
    }
}
