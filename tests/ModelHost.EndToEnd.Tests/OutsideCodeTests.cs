namespace ModelHost.EndToEnd.Tests;

/// <summary>The code of an outside plugin runs only when it is wanted, and the tool says so first.</summary>
public sealed class OutsideCodeTests(OutsideCodeTests.PluginsThatSpeak plugins)
    : IClassFixture<OutsideCodeTests.PluginsThatSpeak>
{
    private readonly ScratchFolder folder = plugins.Folder;

    [Theory]
    [InlineData("validate built-in.yaml")]
    [InlineData("run built-in.yaml --out out")]
    [InlineData("plugins")]
    [InlineData("plugins bic")]
    [InlineData("plugins plain")]
    [InlineData("new study trial")]
    [InlineData("new test Another")]
    public void None_runs_when_nothing_names_it(string command)
    {
        ToolResult result = folder.Run(command.Split(' ')).Expect(0);

        Assert.Equal("", string.Concat(Events(result)));
        Assert.Equal(command == "plugins", result.Output.Contains("tuned  ") && result.Output.Contains("Is tuned."));
    }

    [Theory]
    [InlineData("validate named.yaml")]
    [InlineData("run named.yaml --out out")]
    [InlineData("plugins tuned")]
    [InlineData("plugins check Tuned.cs")]
    [InlineData("schema")]
    public void A_plugin_that_is_named_or_asked_for_its_options_is_announced_and_then_runs_alone(string command) =>
        Assert.Equal(
            [$"note: loading selector 'tuned' from {folder.PathOf("Tuned.cs")}", "ran Tuned"],
            Events(folder.Run(command.Split(' ')).Expect(0)).Distinct());

    [Fact]
    public void The_schema_holds_a_plugin_that_it_did_not_load() =>
        Assert.Contains("Is plain.", folder.Run("schema").Expect(0).Output);

    private static IEnumerable<string> Events(ToolResult result) => result.Errors.Split('\n')
        .Where(line => line.StartsWith("ran ", StringComparison.Ordinal) || line.Contains("loading"));

    /// <summary>A folder of two plugins, whose files say so as soon as reflection or a call touches them.</summary>
    public sealed class PluginsThatSpeak : IDisposable
    {
        public PluginsThatSpeak()
        {
            Folder.Write("plugins.json", """{"folders": ["."]}""");
            Folder.Write("Plain.cs", Selector("Plain", ""));
            Folder.Write("Tuned.cs", Selector("Tuned", "(Options options)"));

            // The column has the name of a plugin.
            string study = """
                data: {target: tuned, simulate: {length: 40, equations: {tuned: "normal(0, 1)"}}}
                models: {m: {fitter: linear, selector: bic, order: 1}}
                omit: report
                """;
            Folder.Write("built-in.yaml", study);
            Folder.Write("named.yaml", study.Replace("bic", "tuned"));
        }

        internal ScratchFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();

        private static string Selector(string type, string parameters) => $$"""
            using ModelHost.Abstractions;

            public sealed record Options : PluginOptions;

            [System.ComponentModel.Composition.MetadataAttribute]
            public sealed class SpeakAttribute : Attribute
            {
                public SpeakAttribute() => Speak();

                [System.Runtime.CompilerServices.ModuleInitializer]
                internal static void Speak() => Console.Error.WriteLine("ran {{type}}");
            }

            [Speak]
            [Selector("{{type.ToLowerInvariant()}}", "Is {{type.ToLowerInvariant()}}.")]
            public sealed class {{type}}{{parameters}} : ISelector
            {
                public double Score(int count, double squares, double degrees) =>
                    degrees < count ? count * Math.Log(squares / count) + 2 * degrees : double.PositiveInfinity;
            }
            """;
    }
}
