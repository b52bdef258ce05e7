using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Charts;

/// <summary>An axis for common logarithms, labelled with the numbers themselves.</summary>
internal sealed class LogAxis(string title) : Axis(title)
{
    private static readonly double[][] Mantissas = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];

    /// <summary>The numbers to tick, if there is room for them all.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];

    public override List<Tick> Ticks(Extent extent, int parts)
    {
        if (Values.Count > 0 && Values.Count <= parts)
        {
            return [.. Values.Select(value => new Tick(Math.Log10(value), Prose.Amount(value)))];
        }

        int first = (int)Math.Floor(extent.Low), decades = (int)extent.Length + 2;
        List<Tick>[] choices = Array.ConvertAll(Mantissas, mantissas => (
            from power in Enumerable.Range(first, decades)
            from mantissa in mantissas
            let value = power + Math.Log10(mantissa)
            where value >= extent.Low && value <= extent.High
            select new Tick(value, Prose.Number(Math.Pow(10, value), double.IsInteger(mantissa) ? 1 : 2))).ToList());
        if (choices[0].Count < 3)
        {
            // Over so short a range, round numbers at even steps serve.
            var plain = new Extent();
            plain.Include(Math.Pow(10, extent.Low));
            plain.Include(Math.Pow(10, extent.High));
            return base.Ticks(plain, parts).ConvertAll(tick => tick with { Value = Math.Log10(tick.Value) });
        }

        int stride = choices[^1].Count / (parts + 1) + 1;
        return Array.Find(choices, ticks => ticks.Count <= parts) ?? [.. choices[^1].Where((_, i) => i % stride == 0)];
    }
}
