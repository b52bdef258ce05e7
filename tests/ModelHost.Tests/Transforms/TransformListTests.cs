namespace ModelHost.Tests.Transforms;

public sealed class TransformListTests : IDisposable
{
    private readonly Lab lab = new();

    public TransformListTests() => lab.Data(Lab.Arx(80).Y);

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("[log, diff]", "m")]
    [InlineData("[]", "m")]
    [InlineData("{use: auto-deseason, period: [4, 12]}", "m")]
    [InlineData("{use: box-cox, shift: 1, lambda: [0, 0.5]}", "m/box-cox(lambda=0) m/box-cox(lambda=0.5)")]
    [InlineData("[{use: [log, sqrt, none]}, diff]", "m/log m/sqrt m/none")]
    [InlineData("[log, {use: diff, lag: 1 to 2}]", "m/diff(lag=1) m/diff(lag=2)")]
    [InlineData("[[log], [sqrt, diff], none]", "m/log m/sqrt+diff m/none")]
    [InlineData("[[], [log, {use: diff, lag: [1, 4]}]]", "m/none m/log+diff(lag=1) m/log+diff(lag=4)")]
    [InlineData("[[diff], [{use: diff, lag: 4}], log]", "m/diff m/diff(lag=4) m/log")]
    public void Lists_give_one_model_each(string transform, string names) =>
        Assert.Equal(names.Split(' '), lab.Read(Study(transform)).Plan.ModelNames);

    [Fact]
    public void A_chain_from_a_list_forecasts_as_it_does_alone()
    {
        lab.Run(Study("[[log], [sqrt, diff]]") + """

              alone: {fitter: linear, order: 1, forecaster: skeleton, transform: [sqrt, diff]}
            forecast: {horizon: 3}
            """);
        double[] Means(string model) =>
            [.. lab.Table("forecasts").Where(row => row["model"] == model).Select(row => row.Number("mean"))];

        Assert.Equal(3, Means("alone").Length);
        Assert.Equal(Means("alone"), Means("m/sqrt+diff"));
        Assert.NotEqual(Means("alone"), Means("m/log"));
    }

    [Theory]
    [InlineData("{use: [log, sqrt]}")]
    [InlineData("{use: box-cox, lambda: [0, 0.5]}")]
    [InlineData("[[log], none]")]
    public void The_data_take_one_chain(string transform) => Assert.Contains(
        "these lists make 2. Move this `transform` into a model",
        lab.Refusal(Study("none"), $"data.transform={transform}"));

    private static string Study(string transform) => $$"""
        data: {file: data.csv, target: y}
        models:
          m: {fitter: linear, order: 1, forecaster: skeleton, transform: {{transform}}}
        """;
}
