namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>weights</c>, of the members' one-step errors on the last quarter of the rows.</summary>
internal sealed class ScriptCombiner(BoundScript script) : ICombiner
{
    public Combination Combine(Pool pool)
    {
        int rows = pool.Data.Length;
        IReadOnlyList<HeldOutForecasts> members = pool.HoldOut(new(Split.At(0, rows - Math.Max(1, rows / 4), rows)));
        int[] scored = [.. Enumerable.Range(0, members.Count).Where(member => members[member].Forecasts.Count > 0)];
        string[] messages =
        [
            .. from member in Enumerable.Range(0, members.Count).Except(scored)
               select $"{pool.Members[member]} has no held-out errors: {members[member].Fault}",
        ];
        if (scored.Length == 0)
        {
            throw new ModelException($"no member can be weighed. {string.Join("; ", messages)}");
        }

        double[] errors = Errors([.. scored.SelectMany(member => members[member].Forecasts)]);
        double[] given = script["weights"].Exactly(
            scored.Length,
            ": one for each column",
            BoundScript.SeedFrom(pool.Random),
            [ScriptArgument.Matrix(errors, scored.Length)]);
        double[] weights = new double[members.Count];
        foreach ((int member, double weight) in scored.Zip(given))
        {
            weights[member] = weight;
        }

        return new Combination(weights) { Messages = messages };
    }

    // Several targets share a column, so each is divided by its root mean square over all the members.
    private static double[] Errors(HeldOutForecast[] forecasts)
    {
        Dictionary<int, double> sizes = forecasts
            .GroupBy(one => one.Target, one => Math.Pow(one.Actual - one.Mean, 2))
            .ToDictionary(target => target.Key, target => Math.Sqrt(target.Average()));
        double UnitOf(int target) => sizes.Count > 1 && sizes[target] > 0 ? sizes[target] : 1;
        return Array.ConvertAll(forecasts, one => (one.Actual - one.Mean) / UnitOf(one.Target));
    }
}
