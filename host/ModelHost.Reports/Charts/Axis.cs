using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Charts;

/// <summary>A labelled value on an axis.</summary>
internal sealed record Tick(double Value, string Label);

/// <summary>An axis of numbers, ticked at multiples of 1, 2 or 5 times a power of ten.</summary>
internal class Axis(string title = "")
{
    public string Title => title;

    /// <summary>Whether to tick whole numbers only, if it spans two: for years, lags, steps and orders.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Labels the ticks in place of their own values.</summary>
    public Func<double, string>? Label { get; init; }

    public static Axis Whole(string title) => new(title) { IsWhole = true };

    /// <summary>Ticks within the extent, which they cut into no more than about so many parts.</summary>
    public virtual List<Tick> Ticks(Extent extent, int parts)
    {
        bool isWhole = IsWhole && Math.Floor(extent.High) > Math.Ceiling(extent.Low);
        double step = Math.Max(isWhole ? 1 : 0, RoundUp(extent.Length / parts));
        double largest = Math.Max(Math.Abs(extent.Low), Math.Abs(extent.High));
        int magnitude = Prose.Magnitude(largest);
        int lastDigit = Prose.Magnitude(step);
        bool scientific = magnitude < -4 || (magnitude > 6 && magnitude - lastDigit < 4);

        List<Tick> ticks = [];
        for (double multiple = Math.Ceiling(extent.Low / step); multiple * step <= extent.High; multiple++)
        {
            double value = multiple * step;
            ticks.Add(new Tick(value, Label?.Invoke(value) ?? Spell(value)));
        }

        return ticks;

        string Spell(double value) => !scientific ? Prose.Fixed(value, Math.Max(0, -lastDigit), largest)
            : value == 0 ? "0"
            : Prose.Scientific(value, magnitude - lastDigit);
    }

    /// <summary>The same, but finer if there would be a single tick, from which no scale can be read.</summary>
    public List<Tick> ReadableTicks(Extent extent, int parts) =>
        Enumerable.Range(1, 4).Select(times => Ticks(extent, times * Math.Max(1, parts))).FirstOrDefault(HasScale)
        ?? Ticks(extent, parts);

    protected static double RoundUp(double step)
    {
        double power = Math.Pow(10, Prose.Magnitude(step));
        return power * (step / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
    }

    private static bool HasScale(List<Tick> ticks) => ticks.Count > 1;
}

/// <summary>A vertical axis of names, the first at the top. Name i lies at the value -i.</summary>
internal sealed class NameAxis(IReadOnlyList<string> names) : Axis
{
    public override List<Tick> Ticks(Extent extent, int parts) => [.. names.Select((name, i) => new Tick(-i, name))];
}
