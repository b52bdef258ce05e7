using System.Collections.Immutable;

namespace ModelHost.Data;

/// <summary>One series as it was read or simulated, before any transform.</summary>
internal sealed record TimeSeries
{
    /// <summary>Empty when the study has a single series.</summary>
    public required string Name { get; init; }

    /// <summary>What its random streams derive from, if not its name.</summary>
    public string? Stream { get; init; }

    /// <summary>For a simulated series, a target's true mean at each row, where its equations give one.</summary>
    public Func<int, double[]?> TrueMeans { get; init; } = _ => null;

    /// <summary>Likewise, the true standard deviation of its noise.</summary>
    public Func<int, double[]?> TrueScales { get; init; } = _ => null;

    /// <summary>For a simulated series, another of the same process that no model is fitted to.</summary>
    public Func<TimeSeries?> Fresh { get; init; } = () => null;

    /// <summary>The targets, then the known inputs, evenly spaced and with NaN at holes.</summary>
    public required Frame Data { get; init; }

    /// <summary>The rows up to the last one with all targets. Later rows serve only for their known inputs.</summary>
    public required int Observed { get; init; }

    public required SeriesCalendar Time { get; init; }

    /// <summary>The file and line that a row came from.</summary>
    public Func<int, Place> PlaceOf { get; init; } = _ => new Place("");

    /// <summary>The rows where a target was filled in rather than observed.</summary>
    public IReadOnlySet<int> Interpolated { get; init; } = ImmutableHashSet<int>.Empty;

    /// <summary>For each input that holds text, its labels in order. The frame holds their codes.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Categories { get; init; } =
        ImmutableDictionary<string, IReadOnlyList<string>>.Empty;

    /// <summary>The targets and inputs, as the start of a model's form.</summary>
    public Specification Columns => new()
    {
        Targets = [.. Data.Names.Take(Data.TargetCount)],
        Inputs = [.. Data.Names.Skip(Data.TargetCount)],
        CategoricalInputs = [.. Categories.Keys],
    };

    /// <summary>Some observed rows alone, from a time on the scale of <see cref="Frame.Start"/>.</summary>
    public TimeSeries From(long start, int rows)
    {
        int first = (int)(start - Data.Start);
        return this with
        {
            Data = Data.Slice(first, rows),
            Observed = rows,
            Interpolated = Interpolated.Select(row => row - first).ToHashSet(),
        };
    }
}
