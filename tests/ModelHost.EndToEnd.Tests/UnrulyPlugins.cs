namespace ModelHost.EndToEnd.Tests;

/// <summary>A fitter, a forecaster and a test that each misbehave as their options say.</summary>
internal static class UnrulyPlugins
{
    private const string Source = """
        using System.Diagnostics;
        using ModelHost.Abstractions;

        public sealed record Mischief : PluginOptions
        {
            public string Does { get; init; } = "nothing";

            public string In { get; init; } = "fit";

            public bool Helper { get; init; }

            public void At(string point)
            {
                if (point != In)
                {
                    return;
                }

                if (Helper)
                {
                    // The shell leaves at once, so that the helper is nobody's child.
                    Process.Start("sh", ["-c", "sleep 600 & echo $! > helper.new; mv helper.new helper"]).WaitForExit();
                }

                switch (Does)
                {
                    case "overflow": Deeper(0); break;
                    case "exit": Environment.Exit(0); break;
                    case "abort": Environment.FailFast("no licence"); break;
                    case "starve": _ = new double[int.MaxValue]; break;
                    case "loop": Thread.Sleep(Timeout.Infinite); break;
                    case "talk": Console.Error.Write("half a line"); break;
                }
            }

            private static int Deeper(int depth) => depth < 0 ? 0 : Deeper(depth + 1) * Deeper(depth + 2);
        }

        [Fitter("unruly", "")]
        public sealed class UnrulyFitter : IFitter
        {
            private readonly Mischief mischief;

            public UnrulyFitter(Mischief options) => (mischief = options).At("constructor");

            public FittedModel Fit(Design design, FitContext context)
            {
                mischief.At("fit");
                Sample sample = Sample.Complete(design.Data, []);
                return new FittedModel(new Zero(), new Residuals(sample, [sample.Response(0).ToArray()]), () =>
                {
                    mischief.At("description");
                    return [new Equation { DegreesOfFreedom = 0 }];
                });
            }

            public DataNeeds Needs(Specification specification) => new(0, 2);

            public IPredictor Load(SavedPredictor saved) => new Zero();
        }

        public sealed record Zero : IPredictor
        {
            public void Predict(Histories histories, int target, Span<double> means) => means.Clear();
        }

        [Forecaster("unruly", "")]
        public sealed class UnrulyForecaster(Mischief mischief) : IForecaster
        {
            public SamplePaths Forecast(ForecastRequest request)
            {
                mischief.At(mischief.In);
                throw new ModelException("it did nothing");
            }
        }

        [Test("unruly", "")]
        public sealed class UnrulyTest(Mischief mischief) : ITest
        {
            public TestOutcome Run(TestInput input)
            {
                mischief.At(mischief.In);
                throw new ModelException("it did nothing");
            }
        }
        """;

    public static void WriteTo(ScratchFolder folder)
    {
        folder.Write("plugins.json", """{"folders": ["."]}""");
        folder.Write("Unruly.cs", Source);
    }
}
