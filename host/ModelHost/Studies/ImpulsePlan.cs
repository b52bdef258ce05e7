using ModelHost.Data;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>The impulse responses that are wanted, checked against the columns.</summary>
/// <param name="Impulses">Each shocked column at each size.</param>
/// <param name="States">The sets of histories. With none named, there is one of all histories.</param>
/// <param name="Horizon">The last step.</param>
/// <param name="Replicates">The number of bootstrapped series.</param>
internal sealed record ImpulsePlan(
    IReadOnlyList<Impulse> Impulses, IReadOnlyList<ImpulseState> States, int Horizon, int Replicates)
{
    /// <summary>Whether each response is summed from step 0 on.</summary>
    public bool IsCumulative { get; init; }

    /// <summary>The steps, counting step 0.</summary>
    public int Steps => Horizon + 1;
}

/// <summary>A shock of so many standard deviations to a target or an input.</summary>
internal sealed record Impulse(int Column, double Size);

/// <summary>The histories that meet a condition at the time of the shock, on the original scale.</summary>
/// <param name="Name">Empty for all histories.</param>
/// <param name="Condition">Null for all histories.</param>
internal sealed record ImpulseState(string Name, Term? Condition)
{
    /// <summary>An average over fewer histories would describe those few, and not the state.</summary>
    public const int LeastHistories = 10;

    /// <summary>The rows after which a shock would come in this state.</summary>
    /// <param name="series">The data.</param>
    /// <param name="memory">How many rows a history needs.</param>
    /// <param name="start">The time at which <c>trend()</c> is 1.</param>
    /// <exception cref="ModelException">They are too few.</exception>
    public int[] Origins(TimeSeries series, int memory, long start)
    {
        int first = Math.Max(1, memory);
        int[] rows = [.. Enumerable.Range(first, Math.Max(0, series.Observed - first))];
        int[] chosen = rows;
        if (Condition is not null)
        {
            TermExpansion calendar = SeriesTerms.CalendarOf(series, [Condition]) with { Origin = start };
            ReadOnlyMemory<double> holds = calendar.Place(Condition).Evaluate(new Sample(series.Data, rows));
            chosen = [.. rows.Where((_, i) => holds.Span[i] == 1)];
        }

        return chosen.Length >= LeastHistories
            ? Array.ConvertAll(chosen, row => row - 1)
            : throw TooFew($"{chosen.Length} of the {rows.Length} histories");
    }

    public ModelException TooFew(string histories) => new(Condition is null
        ? $"impulse responses need {LeastHistories} histories, and the data give {histories}"
        : $"state '{Name}' ({Condition}) has {histories}, and needs {LeastHistories}. "
            + "Widen its condition, which applies on the original scale");
}
