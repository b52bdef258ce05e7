namespace ModelHost.Studies;

/// <summary>Applies a model's <c>rows-per-lag</c>.</summary>
internal static class ShortSeries
{
    /// <summary>The model with no more lags than so many rows allow, though at least one.</summary>
    public static FitPlan For(this FitPlan plan, int rows)
    {
        Specification written = plan.Specification;
        int most = Math.Max(1, rows / written.Targets.Count / plan.RowsPerLag ?? int.MaxValue);
        if (most >= written.Orders.To)
        {
            return plan;
        }

        Specification lowered = written with { Orders = new IntRange(Math.Min(written.Orders.From, most), most) };
        (DataNeeds before, DataNeeds after) =
            plan.Fitter.Call((IFitter fitter) => (fitter.Needs(written), fitter.Needs(lowered)));
        return plan with
        {
            Specification = lowered,
            Needs = new DataNeeds(
                plan.Needs.Memory - before.Memory + after.Memory, plan.Needs.Rows - before.Rows + after.Rows),
        };
    }
}
