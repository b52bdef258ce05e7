using ModelHost.Fitters.Linear;
using ModelHost.Fitters.Neural;
using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.Rivals;

public class NeuralTests
{
    private static readonly NeuralFitter Fitter = new(new() { Starts = 3 });

    [Fact]
    public void The_gradient_equals_central_differences()
    {
        Design design = Bench.Design(Bench.Frame(Processes.Draw("exponential", 80, 1)), 2);
        Sample sample = Sample.Complete(design.Data, design.Specification.AllTerms);
        var training = new NetworkTraining(
            new NetworkInputs(sample, design.Specification.AllTerms),
            sample.Response(0).ToArray(),
            new() { Hidden = 2 });
        double[] weights = [0.5, -0.3, 0.8, 0.1, -1.2, 0.4, -0.6, 0.9], gradient = new double[8];
        double Moved(int i, double by) =>
            training.Objective([.. weights.Select((weight, j) => i == j ? weight + by : weight)], new double[8]);

        training.Objective(weights, gradient);

        Assert.All(gradient, (slope, i) => Assert.Equal((Moved(i, 1e-5) - Moved(i, -1e-5)) / 2e-5, slope, 1e-6));
    }

    [Fact]
    public void It_learns_an_interaction_that_a_line_cannot()
    {
        static double Mean(double[] y, int t) => 1.5 * Math.Tanh(y[t - 1]) * Math.Tanh(y[t - 2]);
        double[] y = Bench.Simulate(800, 1, Mean, sd: 0.7), fresh = Bench.Simulate(500, 2, Mean, sd: 0.7);
        double Error(IFitter fitter)
        {
            Design design = Bench.Design(Bench.Frame(y), 2);
            Sample rows = Sample.Complete(Bench.Frame(fresh), design.Specification.AllTerms);
            double[] means = new double[rows.Count];
            fitter.Fit(design, Bench.Context()).Predictor.Predict(rows, 0, means);
            return means.Select((mean, i) => Math.Pow(mean - Mean(fresh, i + 2), 2)).Average();
        }

        Assert.InRange(Error(Fitter), 0, 0.1 * Error(new LinearFitter()));
    }

    [Fact]
    public void Much_decay_leaves_the_linear_model_and_its_degrees_of_freedom()
    {
        Frame data = Bench.Frame(Processes.Draw("threshold", 200, 1));
        FittedModel linear = new LinearFitter().Fit(Bench.Design(data, 2), Bench.Context());
        FittedModel neural = new NeuralFitter(new() { Decay = 1e5 }).Fit(Bench.Design(data, 2), Bench.Context());

        Assert.Equal(
            Bench.Skeleton(linear, data, 3), Bench.Skeleton(neural, data, 3), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(3, neural.Describe()[0].DegreesOfFreedom, 1e-3);
    }

    [Fact]
    public void Residuals_are_what_the_predictor_leaves()
    {
        Design design = Bench.Design(Bench.Frame(Processes.Draw("threshold", 200, 2)), 2);
        FittedModel model = Fitter.Fit(design, Bench.Context());
        Sample sample = model.Residuals.Sample;
        double[] fitted = new double[sample.Count];

        model.Predictor.Predict(sample, 0, fitted);
        Vectors.AddScaled(fitted, 1, model.Residuals.Values[0].Span);

        Assert.Equal(sample.Response(0).ToArray(), fitted, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Too_few_rows_for_the_weights_are_refused()
    {
        Design design = Bench.Design(Bench.Frame(Processes.Draw("gaussian", 22, 1)), 2);

        Assert.Contains(
            "21 are needed", Assert.Throws<ModelException>(() => Fitter.Fit(design, Bench.Context())).Message);
    }
}
