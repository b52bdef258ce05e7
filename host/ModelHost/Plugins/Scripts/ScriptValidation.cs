namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>splits</c>. A pair may go without its names, as those of scikit-learn do.</summary>
internal sealed class ScriptValidation(BoundScript script) : IValidation
{
    public IReadOnlyList<Split> Splits(int count, RandomSource random)
    {
        ScriptValue splits = script["splits"].Record(BoundScript.SeedFrom(random), [ScriptArgument.Count(count)]);
        return splits["fit"] is null
            ? [.. splits.Items.Select(pair => SplitOf(pair, count))]
            : [SplitOf(splits, count)];
    }

    private static Split SplitOf(ScriptValue pair, int count) => pair.Items is [{ Name: "" } fit, { Name: "" } held]
        ? new Split(fit.Positions(count), held.Positions(count))
        : new Split(pair.Require("fit").Positions(count), pair.Require("held").Positions(count));
}
