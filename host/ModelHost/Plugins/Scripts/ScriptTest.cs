namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>test</c>. It may return what R's and SciPy's own tests do.</summary>
internal sealed class ScriptTest(BoundScript script) : ITest
{
    public TestOutcome Run(TestInput input)
    {
        ReadOnlyMemory<double> y = input.Observed();
        ScriptValue result = script["test"].Record(BoundScript.SeedFrom(input.Random), [ScriptArgument.Vector(y)]);
        int holes = input.Data[0].Span.Trim(double.NaN).Length - y.Length;
        string?[] notes = [result["message"]?.Text(), holes > 0 ? $"missing values left out: {holes}" : null];
        double statistic = result.Require("statistic").Number();
        var row = new TestResult(script.Script.Name, statistic, Probability(result.Require("p_value")))
        {
            Hypothesis = result["hypothesis"]?.Text(),
            RobustPValue = result["p_robust"] is { } robust ? Probability(robust) : null,
            Order = result["order"]?.Whole(),
            Delay = result["delay"]?.Whole(),
            Df1 = result["df1"]?.Number(),
            Df2 = result["df2"]?.Number(),
            Message = notes.Any(note => note is not null) ? string.Join("; ", notes.OfType<string>()) : null,
        };
        return new TestOutcome([row]);
    }

    private static double Probability(ScriptValue value) => value.Number() is >= 0 and <= 1 and var probability
        ? probability
        : throw value.Fault($"is {value.Number()}, and must be from 0 to 1");
}
