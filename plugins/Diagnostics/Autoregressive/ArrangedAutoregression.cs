using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>A row of an autoregression, as predicted from the rows with lower thresholds.</summary>
/// <param name="Row">Its position in the autoregression's sample.</param>
/// <param name="Value">The normalised predictive residual.</param>
/// <param name="Scale">The residual standard deviation of the rows before it; 0 if they give none.</param>
internal readonly record struct PredictiveResidual(int Row, double Value, double Scale);

/// <summary>An autoregression fitted recursively in the order of a threshold variable (Tsay 1991, 2.1).</summary>
internal sealed class ArrangedAutoregression
{
    private readonly TestInput input;

    /// <param name="input">The series.</param>
    /// <param name="options">The order, delay and start.</param>
    /// <param name="test">The test's name, for messages.</param>
    /// <param name="residualsNeeded">The fewest predictive residuals that the test can use, given the order.</param>
    public ArrangedAutoregression(
        TestInput input, ArrangedOptions options, string test, Func<int, int> residualsNeeded)
    {
        this.input = input;
        Frame data = input.Data;
        int order = Autoregression.ChooseOrder(input, options.Order);
        int start = options.Start ?? Math.Max(data.ObservedCount() / 10, 2) + order;
        if (start <= order + 1)
        {
            throw new ModelException(FormattableString.Invariant(
                $"a start of {start} rows cannot fit {order + 1} coefficients. Set `start` to {order + 2} or more"));
        }

        Delay = options.Delay;
        Model = new Autoregression(data, order, Delay);
        string purpose = FormattableString.Invariant($"{test} of order {order}, delay {Delay} and start {start}");
        Model.Require((long)start + residualsNeeded(order), purpose);

        var recursion = new RecursiveLeastSquares(order + 1);
        Residuals = Recurse(recursion, start);
        Model.RequireNoise(recursion.ResidualSumOfSquares);
        if (Residuals.Count < residualsNeeded(order))
        {
            throw new ModelException(
                FormattableString.Invariant($"{purpose} needs {residualsNeeded(order)} predictive residuals, and ")
                + FormattableString.Invariant($"tied values leave {Residuals.Count}. Lower the order"));
        }
    }

    public Autoregression Model { get; }

    public int Delay { get; }

    public ReadOnlyMemory<double> Threshold => Model.Sample[new Lag(0, Delay)];

    /// <summary>The predictive residuals after the start, in the order of the threshold variable.</summary>
    public IReadOnlyList<PredictiveResidual> Residuals { get; }

    /// <summary>A column of the model's sample, at the rows of <see cref="Residuals"/>.</summary>
    public ReadOnlyMemory<double> Arranged(ReadOnlyMemory<double> column) =>
        Residuals.Select(residual => column.Span[residual.Row]).ToArray();

    /// <summary>Tests that every coefficient is zero, the intercept too, in a regression of the residuals.</summary>
    public TestResult Regress(string test, IEnumerable<ReadOnlyMemory<double>> columns)
    {
        double[] response = [.. Residuals.Select(residual => residual.Value)];
        double sumOfSquares = Vectors.SumOfSquares(response);
        Model.RequireNoise(sumOfSquares);
        return FTest.Compare(test, response, [.. columns.Select(Arranged)], sumOfSquares, nullRank: 0);
    }

    /// <summary>
    /// Predictive residuals have no robust form, since one wild row spoils all that follow it. The robust p-value
    /// therefore tests added terms that stand for the same alternative.
    /// </summary>
    public TestOutcome Outcome(TestResult result, Func<Autoregression, IEnumerable<ReadOnlyMemory<double>>> added) =>
        AdjustedSeries.Of(input)
            .Complete(result with { Hypothesis = TestResult.Linearity, Order = Model.Order, Delay = Delay }, added);

    private List<PredictiveResidual> Recurse(RecursiveLeastSquares recursion, int start)
    {
        int[] arrangement = SortOrder.Of(Threshold.Span);
        ReadOnlyMemory<double>[] columns = [.. Model.Lags, Model.Sample.Response(0)];
        var residuals = new List<PredictiveResidual>(arrangement.Length - start);
        double[] values = new double[columns.Length + 1];
        for (int position = 0; position < arrangement.Length; position++)
        {
            int row = arrangement[position];
            values[0] = 1;
            for (int column = 0; column < columns.Length; column++)
            {
                values[column + 1] = columns[column].Span[row];
            }

            double scale = Math.Sqrt(recursion.ResidualSumOfSquares / Math.Max(1, recursion.DegreesOfFreedom));
            if (recursion.Add(values) is double residual && position >= start)
            {
                residuals.Add(new PredictiveResidual(row, residual, scale));
            }
        }

        return residuals;
    }
}
