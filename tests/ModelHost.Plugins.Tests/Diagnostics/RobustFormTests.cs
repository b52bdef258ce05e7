using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using ModelHost.Fitters.Additive;
using ModelHost.Fitters.FunctionalCoefficient;
using ModelHost.Fitters.Parametric;
using ModelHost.Numerics;
using ModelHost.Smoothers.PSpline;

namespace ModelHost.Plugins.Tests.Diagnostics;

public class RobustFormTests
{
    private static readonly string[] Names = ["keenan", "ori-f", "aug-f", "tar-f", "cusum", "new-f", "terasvirta"];

    public static TheoryData<string> LinearProcesses =>
        ["gaussian", "heavy-tailed", "garch", "outlier", "gross outlier", "seasonal"];

    [Fact]
    public void The_score_test_equals_its_dense_formula()
    {
        double[] y = Processes.Draw("threshold", 61, 1), x = y[..^1];
        double[] square = [.. x.Select(v => v * v)], sine = [.. x.Select(Math.Sin)];
        Matrix<double> design = Matrix<double>.Build.DenseOfColumnArrays([.. x.Select(_ => 1.0)], x);
        Vector<double> Left(double[] column) =>
            Vector<double>.Build.Dense(column) - design * design.QR().Solve(Vector<double>.Build.Dense(column));
        Matrix<double> g = Matrix<double>.Build.DenseOfColumnVectors(
            Left(square).PointwiseMultiply(Left(y[1..])), Left(sine).PointwiseMultiply(Left(y[1..])));
        double score = g.ColumnSums() * g.TransposeThisAndMultiply(g).Solve(g.ColumnSums());

        double? pValue = ScoreTest.PValue(y.AsMemory(1), [x], [square, sine]);

        Assert.Equal(1 - FisherSnedecor.CDF(2, 56, score / 2 / ((60 - score) / 56)), pValue.Value, 1e-10);
    }

    [Theory]
    [MemberData(nameof(LinearProcesses))]
    public void Each_test_of_the_data_keeps_its_level(string process)
    {
        TestResult[] results =
        [
            .. Enumerable.Range(1, 200).SelectMany(seed =>
            {
                var input = new TestInput
                {
                    Data = Bench.Frame(Processes.Draw(process, 150, seed)),
                    Seasons = [12],
                    Random = new RandomSource(1),
                };
                return Names.Select(name => Trial.Named(name, 2).Run(input).Results[0]);
            }),
        ];

        Assert.All(Names, name => Assert.InRange(results.Count(r => r.Test == name && r.RobustPValue < 0.05), 0, 19));
        Assert.InRange(results.Count(result => result.RobustPValue < 0.05), 14, 98);
    }

    [Theory]
    [InlineData("threshold", "ori-f", 1)]
    [InlineData("threshold", "tar-f", 1)]
    [InlineData("exponential", "aug-f", 1)]
    [InlineData("exponential", "cusum", 1)]
    [InlineData("smooth transition", "new-f", 2)]
    public void Each_keeps_its_power(string process, string test, int delay) => Assert.InRange(
        Enumerable.Range(1, 50)
            .Count(seed => Trial.Named(test, 2, delay).Row(Processes.Draw(process, 300, seed)).RobustPValue < 0.05),
        45,
        50);

    [Theory]
    [InlineData("outlier", "there is an outlier at time 101", 46, 50)]
    [InlineData("gross outlier", "there is an outlier at time 101", 46, 50)]
    [InlineData("garch", "the variance changes", 30, 50)]
    [InlineData("garch", "outlier", 0, 4)]
    [InlineData("threshold", "the variance changes", 0, 4)]
    [InlineData("seasonal", "a season of 12 rows", 50, 50)]
    public void What_passes_for_nonlinearity_is_named(string process, string detail, int least, int most) =>
        Assert.InRange(
            Enumerable.Range(1, 50).Count(seed => Trial.Named("ori-f")
                .On(Processes.Draw(process, 300, seed), seasons: [12]).Findings
                .Any(finding => finding.Detail.Contains(detail, StringComparison.Ordinal))),
            least,
            most);

    [Theory]
    [MemberData(nameof(LinearProcesses))]
    public void The_fitters_own_tests_keep_their_level(string process) =>
        Assert.All(FittersRejections(process, 100), count => Assert.InRange(count, 0, 12));

    [Fact]
    public void The_fitters_own_tests_keep_their_power() =>
        Assert.All(FittersRejections("threshold", 20), count => Assert.InRange(count, 10, 20));

    private static int[] FittersRejections(string process, int replicates)
    {
        FitContext context = Bench.Context(new PSplineSmoother(new()), seasons: [12]);
        int Count(IFitter fitter, Func<Equation, double?> pValue) => Enumerable.Range(1, replicates)
            .Select(seed => Bench.Design(Bench.Frame(Processes.Draw(process, 200, seed)), 2))
            .Count(design => pValue(fitter.Fit(design, context).Describe()[0]).Value < 0.05);

        static double? OfFirstLag(Equation fit) => fit.Terms.Single(term => term.Term == "y(-1)").RobustLinearityPValue;
        return
        [
            Count(new Backfitting(), OfFirstLag),
            Count(new FunctionalCoefficientFitter(new()), OfFirstLag),
            Count(new ThresholdFitter(new() { Replicates = 49 }), fit => fit.Tests[0].RobustPValue),
        ];
    }
}
