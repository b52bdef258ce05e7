using MathNet.Numerics.LinearAlgebra;
using ModelHost.Fitters.Linear;

namespace ModelHost.Plugins.Tests.Linear;

public class OrderChoiceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_order_measures_as_its_own_fit_by_QR_does(bool intercept)
    {
        var random = new RandomSource(seed: 4);
        double[] a = new double[120], b = new double[120];
        for (int t = 2; t < a.Length; t++)
        {
            (a[t], b[t]) = (3 + 0.6 * b[t - 2] + random.NextNormal(), 0.5 * a[t - 1] + random.NextNormal());
        }

        // The extra term is among the lags of the higher orders too.
        var specification =
            new Specification { Targets = ["a", "b"], Orders = new IntRange(0, 5), Intercept = intercept };
        specification = specification with { Terms = [specification.Lag(1, 3)] };
        Sample sample = Sample.Complete(new Frame(["a", "b"], 2, [a, b]), specification.AllTerms);
        Matrix<double> Columns(IEnumerable<ReadOnlyMemory<double>> columns) =>
            Matrix<double>.Build.DenseOfColumnArrays(columns.Select(column => column.ToArray()));

        var nested = new NestedRegressions(specification, sample, Loss.Squared);

        Assert.All(specification.Orders.Values, order =>
        {
            ReadOnlyMemory<double>[] constant = intercept ? [Enumerable.Repeat(1.0, sample.Count).ToArray()] : [];
            Matrix<double> x = Columns(constant.Concat(specification.TermsAt(order).Select(sample.Column)));
            Matrix<double> y = Columns([sample.Response(0), sample.Response(1)]), residuals = y - x * x.QR().Solve(y);
            (double Squares, double Rank)[] measures = nested.Measure(order);

            double determinant = residuals.TransposeThisAndMultiply(residuals).Determinant();
            Assert.Equal(1, measures[0].Squares * measures[1].Squares / determinant, 1e-10);
            Assert.All(measures, measure => Assert.Equal(x.ColumnCount, measure.Rank));
        });
    }

    [Fact]
    public void An_exact_recursion_gets_its_own_order()
    {
        double[] y = [.. Enumerable.Range(0, 200).Select(t => 5 + Math.Sin(0.7 * t))];
        var model = new ModelDefinition(new LinearFitter()) { Order = new IntRange(1, 12) };

        Assert.Equal(2, new StudyHost().Fit(model, new SeriesData { Targets = { ["y"] = y } }).Equations[0].Order);
    }
}
