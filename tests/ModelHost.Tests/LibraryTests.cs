namespace ModelHost.Tests;

public class LibraryTests
{
    [Fact]
    public void Bad_arrays_and_models_are_refused_with_their_cause()
    {
        string Refusal(string model, params double[] y) =>
            Assert.Throws<InputException>(() => Lab.Host.Fit(model, new SeriesData { Targets = { ["y"] = y } }))
                .Message;

        Assert.Contains("y[1] is infinite", Refusal("{fitter: persistence}", 1, double.PositiveInfinity));
        Assert.Contains("needs 7 rows, and the series has 3", Refusal("{fitter: linear, order: 2}", 1, 2, 3));
        Assert.Contains("model:1:10: unknown fitter 'liner'", Refusal("{fitter: liner}", 1, 2, 3));
    }

    [Fact]
    public void A_model_fitted_to_arrays_describes_itself_and_carries_on_from_newer_ones()
    {
        (double[] y, double[] x) = Lab.Arx(400);
        TrainedModel model = Lab.Host.Fit(
            "{fitter: linear, terms: [y(-1), x], forecaster: skeleton}",
            new SeriesData { Targets = { ["y"] = y[..300] }, Known = { ["x"] = x } });
        double[] b = [.. model.Equations[0].Coefficients.Select(coefficient => coefficient.Estimate)];

        Forecast later =
            model.On(new SeriesData { Targets = { ["y"] = y[..350] }, Known = { ["x"] = x } }).Forecast(1)[0];

        Assert.Equal(0.6, b[1], 0.1);
        Assert.Equal("351", later.Time);
        Assert.Equal(b[0] + b[1] * y[349] + b[2] * x[350], later.Summary.Mean, 10);
    }
}
