using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>Derives random streams from names and times, so that threads, shards and order change no figure.</summary>
internal static class RandomStreams
{
    public static RandomSource For(long seed, TimeSeries series, string model, string purpose, int origin) =>
        For(seed, series).Derive(model).Derive(purpose).Derive(series.Data.Start + origin);

    public static RandomSource For(long seed, TimeSeries series) =>
        new RandomSource(seed).Derive(series.Stream ?? series.Name);
}
