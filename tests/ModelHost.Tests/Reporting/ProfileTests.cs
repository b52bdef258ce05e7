using static System.FormattableString;

namespace ModelHost.Tests.Reporting;

public sealed class ProfileTests : IDisposable
{
    private readonly Lab lab = new();

    public ProfileTests()
    {
        var random = new Random(1);
        lab.Write("data.csv", "y,x,kind,open\n" + string.Concat(Enumerable.Range(1, 960).Select(t =>
        {
            (double x, int kind) = (random.NextDouble(), random.Next(3));
            double y = Hourly((t - 1) % 24 + 1) + Wave(t) + (3 * kind) + (x * x) + (0.01 * random.NextDouble());
            return Invariant($"{y},{x},{"abc"[kind]},{random.Next(2)}\n");
        })));
    }

    [Theory]
    [InlineData("linear", "x^2")]
    [InlineData("backfitting", "x")]
    public void A_season_a_factor_and_a_fourier_term_are_each_one_profile(string fitter, string term)
    {
        lab.Read($$"""
            data: {file: data.csv, target: y, known: [x, kind]}
            models:
              m: {fitter: {{fitter}}, terms: [season(24), factor(kind), "fourier(37.5, 2)", {{term}}]}
            """).Run(new RunOptions { Folder = lab.Out });

        ILookup<string, ResultRow> profiles = lab.Table("profiles").ToLookup(row => row["term"]);
        Assert.Equal([24, 3, 61], profiles.Select(profile => profile.Count()));
        Assert.Equal(["a", "b", "c"], profiles["factor(kind)"].Select(row => row["category"]));
        Check("season(24)", hour => Hourly(hour) - Hourly(1));
        Check("factor(kind)", place => 3 * (place - 1));
        Check("fourier(37.5,2)", Wave);

        string[] plots = [.. Directory.GetFiles(Path.Combine(lab.Out, "plots")).Select(Path.GetFileName)];
        Assert.Equal(3, plots.Count(name => name.StartsWith("profile", StringComparison.Ordinal)));
        Assert.Equal(
            fitter == "linear" ? [] : ["term-m-x.svg"],
            plots.Where(name => name.StartsWith("term", StringComparison.Ordinal)));

        void Check(string name, Func<double, double> truth) =>
            Assert.All(profiles[name], row => Assert.Equal(truth(row.Number("x")), row.Number("estimate"), 0.01));
    }

    [Fact]
    public void What_is_said_of_many_terms_alike_is_said_once()
    {
        lab.Run("""
            data: {file: data.csv, target: y, known: [x, open]}
            models:
              m: {fitter: backfitting, terms: [x, open(0 to -11)]}
            """);

        Assert.Equal(
            "open has fewer than three distinct values and is taken as linear, "
            + "and likewise 11 more terms up to open(-11)",
            lab.Table("models")[0]["message"]);
    }

    public void Dispose() => lab.Dispose();

    private static double Hourly(double hour) => hour * hour % 7;

    private static double Wave(double t) => (2 * Math.Sin(Math.Tau * t / 37.5)) - Math.Cos(2 * Math.Tau * t / 37.5);
}
