using ModelHost.Fitters.ExponentialSmoothing;

namespace ModelHost.Plugins.Tests.ExponentialSmoothing;

public class ThetaTests
{
    private static readonly double[] Sst = Repository.Column("nino12-sst.csv", "sst")[..96];

    private static readonly double[] Nile =
    [
        1120, 1160, 963, 1210, 1160, 1160, 813, 1230, 1370, 1140, 995, 935, 1110, 994, 1020,
        960, 1180, 799, 958, 1140, 1100, 1210, 1150, 1250, 1260, 1220, 1030, 1100, 774, 840,
    ];

    // R: forecast::thetaf(ts(Nile[1:30]), h = 3)$mean. Its search for the first level stops a little short.
    [Fact]
    public void Forecasts_agree_with_thetaf()
    {
        FittedModel model = new ThetaFitter().Fit(Bench.Design(Bench.Frame(Nile), 0), Bench.Context());

        double[] forecasts = Bench.Skeleton(model, Bench.Frame(Nile), 3);

        Assert.Equal([1038.4493, 1037.1168, 1035.7844], forecasts, (a, b) => Math.Abs(a - b) < 0.2);
        Assert.Equal(-1.332481, model.Describe()[0].Coefficients[1].Estimate, 1e-6);
    }

    [Fact]
    public void Forecasts_have_the_closed_form_of_Hyndman_and_Billah()
    {
        const double Alpha = 0.3, Drift = 0.7;
        double level = Enumerable.Range(0, 96).Sum(lag => Alpha * Math.Pow(1 - Alpha, lag) * Sst[95 - lag]);

        double[] forecasts = new ThetaFilter(Alpha, Drift).Predictions(Sst, 4)[96..];

        Assert.All(forecasts, (forecast, i) => Assert.Equal(level + Drift * (i + 1 / Alpha), forecast, 1e-9));
    }

    [Fact]
    public void The_drift_goes_on_through_a_hole_and_not_before_the_first_value()
    {
        var filter = new ThetaFilter(Alpha: 0.3, Drift: 0.7);

        double[] holed = filter.Predictions([double.NaN, double.NaN, .. Nile, double.NaN], 1);

        Assert.Equal(filter.Predictions(Nile, 2)[^1], holed[^1], 1e-9);
    }
}
