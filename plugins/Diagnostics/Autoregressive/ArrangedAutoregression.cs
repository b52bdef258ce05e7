using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>An autoregression fitted recursively in the order of a threshold variable (Tsay 1991, 2.1).</summary>
internal sealed class ArrangedAutoregression
{
    private readonly int start;
    private readonly int[] arrangement;
    private readonly RecursiveLeastSquares recursion;

    // The positions after the start that the rows before them can predict.
    private readonly int[] tested;

    private ArrangedAutoregression(Autoregression model, int delay, int start)
    {
        this.start = start;
        Model = model;
        Delay = delay;
        arrangement = SortOrder.Of(model.Sample[new Lag(0, delay)].Span);
        recursion = new RecursiveLeastSquares(model.Lags, arrangement);
        tested = [.. Enumerable.Range(0, model.Count).Skip(start).Where(recursion.IsPredicted)];
        Residuals = recursion.Residuals(model.Response);
    }

    public Autoregression Model { get; }

    public int Delay { get; }

    // The predictive residual at every position, those of the start too.
    private double[] Residuals { get; }

    /// <param name="input">The series.</param>
    /// <param name="options">The order, delay and start.</param>
    /// <param name="test">The test's name, for messages.</param>
    /// <param name="residualsNeeded">The fewest predictive residuals that the test can use, given the order.</param>
    public static ArrangedAutoregression Of(
        TestInput input, ArrangedOptions options, string test, Func<int, int> residualsNeeded)
    {
        int order = Autoregression.ChooseOrder(input, options.Order), delay = options.Delay;
        int start = options.Start ?? Math.Max(input.Data.ObservedCount() / 10, 2) + order;
        if (start <= order + 1)
        {
            throw new ModelException(FormattableString.Invariant(
                $"a start of {start} rows cannot fit {order + 1} coefficients. Set `start` to {order + 2} or more"));
        }

        var model = new Autoregression(input.Data, order, delay);
        string purpose = FormattableString.Invariant($"{test} of order {order}, delay {delay} and start {start}");
        model.Require((long)start + residualsNeeded(order), purpose);

        var arranged = new ArrangedAutoregression(model, delay, start);
        model.RequireNoise(Vectors.SumOfSquares(arranged.Residuals));
        return arranged.tested.Length >= residualsNeeded(order)
            ? arranged
            : throw new ModelException(
                FormattableString.Invariant($"{purpose} needs {residualsNeeded(order)} predictive residuals, and ")
                + FormattableString.Invariant($"tied values leave {arranged.tested.Length}. Lower the order"));
    }

    /// <summary>The same arrangement of another autoregression.</summary>
    public ArrangedAutoregression For(Autoregression model) => new(model, Delay, start);

    /// <summary>The predictive residuals at their rows of the sample, and 0 where there is none.</summary>
    public double[] ResidualsByRow()
    {
        double[] errors = new double[Model.Count];
        foreach (int position in tested)
        {
            errors[arrangement[position]] = Residuals[position];
        }

        return errors;
    }

    /// <summary>
    /// A response's predictive residuals, each over the standard deviation of those before it. Rows whose predecessors
    /// were fitted exactly are left out.
    /// </summary>
    public List<double> Standardized(ReadOnlySpan<double> response)
    {
        // On the standardised series, a smaller variance is rounding error.
        const double LeastVariance = 1e-16;

        double[] residuals = recursion.Residuals(response);
        var standardized = new List<double>(tested.Length);
        (double sumOfSquares, int count) = (0, 0);
        for (int position = 0; position < residuals.Length; position++)
        {
            if (recursion.IsPredicted(position))
            {
                if (position >= start && sumOfSquares > LeastVariance * count)
                {
                    standardized.Add(residuals[position] / Math.Sqrt(sumOfSquares / count));
                }

                sumOfSquares += residuals[position] * residuals[position];
                count++;
            }
        }

        return standardized;
    }

    /// <summary>Tests that every coefficient is zero, the intercept too, in a regression of the residuals.</summary>
    /// <param name="test">The name of the row.</param>
    /// <param name="columns">The regressors of an arrangement, at the rows of its sample.</param>
    /// <param name="robust">The series, for the robust form.</param>
    public TestOutcome Regress(
        string test, Func<ArrangedAutoregression, IEnumerable<ReadOnlyMemory<double>>> columns, RobustForm robust)
    {
        double[] response = Array.ConvertAll(tested, position => Residuals[position]);
        double sumOfSquares = Vectors.SumOfSquares(response);
        Model.RequireNoise(sumOfSquares);
        TestResult result = FTest.Compare(test, response, [.. columns(this).Select(Arranged)], sumOfSquares, 0);
        return robust.Complete(Labelled(result), (model, bootstrap) =>
        {
            ArrangedAutoregression adjusted = For(model);
            return bootstrap.FStatistics(adjusted.Contrasts(columns(adjusted)));
        });
    }

    public TestResult Labelled(TestResult result) =>
        result with { Hypothesis = TestResult.Linearity, Order = Model.Order, Delay = Delay };

    private ReadOnlyMemory<double> Arranged(ReadOnlyMemory<double> column) =>
        Array.ConvertAll(tested, position => column.Span[arrangement[position]]);

    // The predictive residuals are linear in the response. So what a constant and some columns explain of them is what
    // these contrasts explain of the response, and the test becomes one of added variables.
    private IEnumerable<ReadOnlyMemory<double>> Contrasts(IEnumerable<ReadOnlyMemory<double>> columns)
    {
        double[] weights = new double[Model.Count];
        foreach (ReadOnlyMemory<double> column in columns.Prepend(default))
        {
            foreach (int position in tested)
            {
                weights[position] = column.IsEmpty ? 1 : column.Span[arrangement[position]];
            }

            yield return recursion.Contrast(weights);
        }
    }
}
