using ModelHost.Data;
using ModelHost.Plugins;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>Has a member generate series like the fitted one, and fits models to each.</summary>
/// <param name="fitted">The rows that were fitted.</param>
/// <param name="seed">The study's seed.</param>
/// <param name="workers">Threads for the refits.</param>
internal sealed class Resampler(TimeSeries fitted, long seed, Workers workers)
{
    // Series are generated together, which spares calls to the predictor, up to this many values at a time.
    private const int ValuesPerBatch = 2_000_000;

    // The series that may be drawn for each one that is wanted.
    private const int MostAttempts = 10;

    /// <summary>Whether the noise keeps its spells of calm and of turbulence. See <see cref="SignedBlocks"/>.</summary>
    public bool KeepsVolatility { get; init; }

    /// <summary>The first stage of a bootstrap, which takes half as many refits as the second.</summary>
    public BiasCorrection Correction(FitPlan plan, Training training, int replicates, RandomSource random)
    {
        LinearApproximation? Refit(Trainer again) => LinearApproximation.Of(again.Train(plan, ..));
        return new(training, member => Run(member, replicates / 2, random.Derive("bias"), Refit).Results, workers);
    }

    /// <param name="source">What generates the series.</param>
    /// <param name="count">How many.</param>
    /// <param name="random">Their noise.</param>
    /// <param name="refit">Gives what is wanted of one series.</param>
    public Refits<T> Run<T>(Member source, int count, RandomSource random, Func<Trainer, T?> refit)
        where T : class
    {
        var series = new BootstrapSeries(source, fitted) { KeepsVolatility = KeepsVolatility };
        int batch = Math.Max(1, ValuesPerBatch / fitted.Data.TargetCount / fitted.Observed);
        List<(T? Result, string? Fault)> outcomes = [];
        int attempts = 0;

        // The observed series did not explode, so one that does is drawn again.
        while (outcomes.Count < count && attempts < MostAttempts * count)
        {
            int wanted = Math.Min(batch, count - outcomes.Count);
            TimeSeries[] drawn = series.Draw(wanted, random.Derive(attempts), workers);
            var refitted = new (T?, string?)[drawn.Length];
            workers.For(drawn.Length, i => refitted[i] = Try(drawn[i], refit));
            outcomes.AddRange(refitted);
            attempts += wanted;
        }

        return new Refits<T>(
            [.. outcomes.Select(outcome => outcome.Result).OfType<T>()],
            count,
            outcomes.Count < count
                ? "nearly every series exploded"
                : outcomes.Select(outcome => outcome.Fault).OfType<string>().FirstOrDefault(),
            attempts - outcomes.Count);
    }

    private (T? Result, string? Fault) Try<T>(TimeSeries series, Func<Trainer, T?> refit)
        where T : class
    {
        try
        {
            var trainer = new Trainer(series, seed, new(1, workers.Cancellation)) { ForIntervals = false };
            return (CallLog.For("resampled series", () => refit(trainer)), null);
        }
        catch (ModelException fault)
        {
            return (null, fault.Message);
        }
    }
}

/// <summary>What a bootstrap gave.</summary>
/// <param name="Results">One for each series that the model could be fitted to.</param>
/// <param name="Wanted">How many were asked for.</param>
/// <param name="Fault">Why the first of the others failed, if any did.</param>
/// <param name="Exploded">How many series exploded.</param>
internal sealed record Refits<T>(IReadOnlyList<T> Results, int Wanted, string? Fault, int Exploded)
{
    // An interval from the refits that happened to succeed would be too narrow if many did not.
    private const double LeastSuccess = 0.8;

    public Refits<T> And(Refits<T> more) =>
        new([.. Results, .. more.Results], Wanted + more.Wanted, Fault ?? more.Fault, Exploded + more.Exploded);

    /// <summary>What the user should hear of the failures.</summary>
    /// <exception cref="ModelException">They are too many.</exception>
    public string[] Notes(string purpose)
    {
        string failures = $"{Wanted - Results.Count} of {Wanted} refits failed ({Fault})";
        string?[] notes =
        [
            Fault is null ? null : $"for {purpose}, {failures}",
            Exploded == 0 ? null : $"for {purpose}, {Exploded} series exploded and were drawn again",
        ];
        return Results.Count >= LeastSuccess * Wanted
            ? [.. notes.OfType<string>()]
            : throw new ModelException(failures);
    }
}
