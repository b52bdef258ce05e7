using System.Runtime.InteropServices;
using ModelHost.Evaluation;
using ModelHost.Results;

namespace ModelHost.Execution;

/// <summary>
/// The binary form of a job's result in a journal. Only the build that wrote it reads it, as a run's identity
/// ensures, so it is no stored format.
/// </summary>
internal static class JobCodec
{
    /// <summary>Encodes a result as chunks: its figures first, then the bytes of its parts as they are.</summary>
    public static (byte[] Figures, IReadOnlyList<ReadOnlyMemory<byte>> Parts) Encode(JobResult result)
    {
        using var figures = new MemoryStream();
        using var writer = new BinaryWriter(figures);
        void Each<T>(IReadOnlyCollection<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            items.ToList().ForEach(write);
        }

        writer.Write(result.SeriesName);
        writer.Write(result.Processor);
        Each<string>(result.Failure is null ? [] : [result.Failure], writer.Write);
        Each(result.TestFailures, writer.Write);
        Each(result.Scales, scales => WriteValues<double>(writer, scales));
        Each(result.Calls, calls =>
        {
            writer.Write(calls.Method);
            writer.Write(calls.Purpose);
            writer.Write(calls.Count);
        });
        Each(result.ScoreFaults, fault =>
        {
            writer.Write(fault.Score);
            writer.Write(fault.Cause);
        });
        Each(result.Messages, message =>
        {
            writer.Write(message.Text);
            writer.Write(message.Target ?? -1);
        });
        Each(result.Fits, fit =>
        {
            writer.Write(fit.Count);
            writer.Write(fit.Order ?? -1);
            writer.Write(fit.DegreesOfFreedom);
            writer.Write(fit.ResidualSumOfSquares);
            writer.Write(fit.TotalSumOfSquares);
            writer.Write(fit.Converged);
            writer.Write(fit.LikelihoodVariance);
            writer.Write(fit.RegimeVariance);
            writer.Write(fit.FamilyDeviance ?? double.NaN);
        });
        Each(result.Rows, rows =>
        {
            WriteValues<long>(writer, rows.Times);
            WriteValues<double>(writer, rows.Squares);
            WriteValues<double>(writer, rows.Rest);
            writer.Write(rows.DegreesOfFreedom);
        });
        Each(result.Truth, score => WriteValues<double>(writer, TruthCodec.Encode(score)));
        foreach (Tally tally in Tallies(result))
        {
            Each(tally.Counts, count =>
            {
                writer.Write(count.Key);
                writer.Write(count.Value);
            });
        }

        Each(result.Errors, error =>
        {
            WriteValues(writer, [error.Cell]);
            writer.Write(error.Latest);
            WriteValues<double>(writer, error.Losses);
        });
        Each([.. result.Parts.All], part =>
        {
            writer.Write(part.File);
            writer.Write(part.Header);
            writer.Write(part.Chunks.Sum(chunk => (long)chunk.Length));
        });
        return (figures.ToArray(), [.. result.Parts.All.SelectMany(part => part.Chunks)]);
    }

    /// <param name="figures">The encoded figures.</param>
    /// <param name="readPart">
    /// Gives the bytes at an offset among the parts, and of a length, when they are wanted.
    /// </param>
    public static JobResult Decode(byte[] figures, Func<long, long, IEnumerable<ReadOnlyMemory<byte>>> readPart)
    {
        using var reader = new BinaryReader(new MemoryStream(figures));
        void Each(Action read)
        {
            for (int left = reader.ReadInt32(); left > 0; left--)
            {
                read();
            }
        }

        int? ReadOptional() => reader.ReadInt32() is >= 0 and int value ? value : null;

        var result = new JobResult { SeriesName = reader.ReadString(), Processor = reader.ReadString() };
        Each(() => result.Failure = reader.ReadString());
        Each(() => result.TestFailures.Add(reader.ReadString()));
        Each(() => result.Scales.Add(ReadValues<double>(reader)));
        Each(() => result.Calls.Add(new PluginCalls(reader.ReadString(), reader.ReadString(), reader.ReadInt64())));
        Each(() => result.ScoreFaults.Add(new ScoreFault(reader.ReadInt32(), reader.ReadString())));
        Each(() => result.Messages.Add(new ModelMessage(reader.ReadString(), ReadOptional())));
        Each(() => result.Fits.Add(new FitSummary(
            reader.ReadInt32(),
            ReadOptional(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadBoolean(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble() is not double.NaN and var deviance ? deviance : null)));
        Each(() => result.Rows.Add(new RowDeviances(
            ReadValues<long>(reader), ReadValues<double>(reader), ReadValues<double>(reader), reader.ReadDouble())));
        Each(() => result.Truth.Add(TruthCodec.Decode(ReadValues<double>(reader))));
        foreach (Tally tally in Tallies(result))
        {
            Each(() => tally.Add(reader.ReadString(), reader.ReadInt64()));
        }

        Each(() => result.Errors.Add(
            new ForecastError(ReadValues<ForecastCell>(reader)[0], reader.ReadDouble(), ReadValues<double>(reader))));
        long offset = 0;
        Each(() =>
        {
            (string file, string header, long length) = (reader.ReadString(), reader.ReadString(), reader.ReadInt64());
            result.Parts.Add(new FilePart(file, header, readPart(offset, length)));
            offset += length;
        });
        return result;
    }

    private static void WriteValues<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : struct
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    private static T[] ReadValues<T>(BinaryReader reader)
        where T : struct
    {
        var values = new T[reader.ReadInt32()];
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static Tally[] Tallies(JobResult result) => [result.Paths, result.Origins, result.Ticks];
}
