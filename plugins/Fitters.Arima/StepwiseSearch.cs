namespace ModelHost.Fitters.Arima;

/// <summary>A stepwise search of the orders: from the best of four starts, on to any better neighbour.</summary>
internal sealed class StepwiseSearch(
    ArmaLikelihood likelihood, ArimaOptions options, bool[] constants, FitContext context)
{
    // A root nearer the unit circle than this usually cancels another or a difference, and forecasts badly.
    private const double LeastRoot = 1.01;

    private readonly Dictionary<ArmaOrders, (ArmaEstimate Estimate, double Score)> tried = [];

    public ArmaEstimate Run()
    {
        ArmaOrders[] starts =
            [new(0, 0, 0, 0, true), new(1, 0, 1, 0, true), new(0, 1, 0, 1, true), new(2, 2, 1, 1, true)];
        ArmaOrders best = Best(starts), previous;
        do
        {
            previous = best;
            best = Best([best, .. best.Neighbours]);
        }
        while (best != previous);

        return tried[best].Estimate;
    }

    private ArmaOrders Best(ArmaOrders[] candidates)
    {
        ArmaOrders[] allowed = [.. candidates.Select(Clamp).Distinct()];
        ArmaOrders[] fresh = [.. allowed.Where(orders => !tried.ContainsKey(orders))];
        var estimates = new ArmaEstimate[fresh.Length];
        context.Workers.For(
            fresh.Length, i => estimates[i] = likelihood.Maximize(fresh[i], context.Workers.Cancellation));
        foreach (ArmaEstimate estimate in estimates)
        {
            tried[estimate.Orders] = (estimate, Score(estimate));
        }

        return allowed.MinBy(orders => tried[orders].Score)!;
    }

    private double Score(ArmaEstimate estimate)
    {
        ArmaOrders orders = estimate.Orders;
        int count = likelihood.Rows.Count;
        bool unsound = !estimate.Converged
            || !orders.HasRootsBeyond(estimate.Coefficients, LeastRoot, Math.Min(options.Period, 12));
        return unsound || 3 * orders.Count > count - likelihood.InputCount
            ? double.PositiveInfinity
            : context.Selector.Score(count, estimate.SumOfSquares, estimate.Coefficients.Length);
    }

    private ArmaOrders Clamp(ArmaOrders orders)
    {
        // Each seasonal lag must be seen over a whole cycle.
        int cycles = options.Period == 1 ? 0 : likelihood.Rows.Count / options.Period - 1;
        static int Within(int order, IntRange range) => Math.Clamp(order, range.From, range.To);

        return new ArmaOrders(
            options.ArLags.Count > 0 ? options.ArLags.Count : Within(orders.Ar, options.Ar),
            options.MaLags.Count > 0 ? options.MaLags.Count : Within(orders.Ma, options.Ma),
            Within(Math.Min(orders.SeasonalAr, cycles), options.SeasonalAr),
            Within(Math.Min(orders.SeasonalMa, cycles), options.SeasonalMa),
            constants.Contains(orders.Constant) ? orders.Constant : constants[0])
        {
            ArLags = options.ArLags,
            MaLags = options.MaLags,
        };
    }
}
