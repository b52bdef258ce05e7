using ModelHost.Conformance;
using ModelHost.Plugins;

namespace ModelHost.Tests.Plugins;

/// <summary>Whatever a plugin throws gives its file and line.</summary>
public sealed class ExceptionPlaceTests : IDisposable
{
    // Each word in capitals is a place for a statement. They stand at lines 6, 10, 18 and 23.
    private const string Source = """
        using ModelHost.Abstractions;
        public sealed record MineOptions : PluginOptions
        {
            public MineOptions()
            {
                DEFAULTS;
            }
            public override IEnumerable<OptionFault> Validate()
            {
                VALIDATE; yield break;
            }
        }
        [Selector("mine", "For a test.")]
        public sealed class Mine : ISelector
        {
            public Mine(MineOptions options)
            {
                START;
            }
            public double Score(int count, double squares, double degrees)
            {
                one[0] = Math.Log(squares);
                SCORE;
                return one[0];
            }
            private readonly double[] one = [0];
        }
        """;

    private const string Throw = "if (Environment.TickCount64 > 0) throw new InvalidOperationException(\"boom\")";

    private readonly PluginFolder folder = new();
    private readonly Lab lab = new();

    public void Dispose()
    {
        folder.Dispose();
        lab.Dispose();
    }

    [Theory]
    [InlineData("SCORE", Throw, "boom (in Mine.Score, Mine.cs:23)")]
    [InlineData("START", Throw, "Mine.cs:18)")]
    [InlineData("DEFAULTS", Throw, "Mine.cs:6)")]
    [InlineData("VALIDATE", Throw, "boom (in MineOptions.Validate, Mine.cs:10)")]
    [InlineData("SCORE", "MathNet.Numerics.SpecialFunctions.Factorial(-count)", "(in Mine.Score, Mine.cs:23)")]
    [InlineData("SCORE", "one[0] = one.Sum(x => x + new List<int>()[count])", "(in Mine.Score, Mine.cs:23")]
    public void In_a_run_that_goes_on_with_the_other_models(string place, string statement, string expected)
    {
        lab.Data(Lab.Arx(40).Y);
        lab.Write("plugins.json", """{"folders": ["."]}""");
        lab.Write("Mine.cs", With(place, statement));

        RunSummary summary = lab.Run("""
            data: {file: data.csv, target: y}
            models: {m: {fitter: linear, selector: [mine, bic], order: 1 to 2}}
            """);

        Assert.Contains(expected, Assert.Single(summary.Failures).Text);
        Assert.Equal(["failed", "ok"], lab.Table("models").Select(row => row["status"]));
    }

    [Fact]
    public void In_a_check_of_an_assembly()
    {
        folder.Build("Mine/Mine.dll", With("SCORE", Throw));

        Assert.EndsWith("(in Mine.Score, Mine.dll:23)", Check());
    }

    [Fact]
    public void A_bad_index_is_placed_with_doubt_in_optimised_code_and_exactly_once_DEBUG_is_defined()
    {
        string source = With("SCORE", "one[count] = degrees");
        folder.Files.Write("Mine.cs", source);
        Assert.Matches(@"Mine.cs:(23|2[12] or below)\)$", Check());

        folder.Files.Write("Mine.cs", $"#define DEBUG\n{source}");

        Assert.EndsWith("(in Mine.Score, Mine.cs:24)", Check());
    }

    private static string With(string place, string statement) =>
        System.Text.RegularExpressions.Regex.Replace(Source.Replace(place, statement), @"\b[A-Z]{5,};", "");

    private string Check()
    {
        PluginCatalog catalog = folder.Load();
        return Assert.Single(CatalogChecks.Run(catalog, catalog.Plugins[0])).Detail;
    }
}
