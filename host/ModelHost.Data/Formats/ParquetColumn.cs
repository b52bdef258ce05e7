using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Field = Parquet.Schema.Field;
using StoredType = Parquet.Meta.Type;

namespace ModelHost.Data;

/// <summary>A column at the top level of a Parquet file.</summary>
/// <param name="column">The column, as the library reads it.</param>
/// <param name="decode">What turns a stored value into the date or number that it stands for, if anything must.</param>
internal sealed class ParquetColumn(Field column, Func<object, object>? decode)
{
    public string Name => column.Name;

    /// <summary>Whether this is an index of pandas with no name.</summary>
    public bool IsIndex => Name.StartsWith("__index_level_", StringComparison.Ordinal);

    /// <summary>Whether the stored values stand for themselves.</summary>
    public bool IsPlain => decode is null;

    /// <summary>
    /// The columns of a file whose schema has not been asked for yet. The library cannot read dates and decimals that
    /// are stored as differences, as DuckDB's version 2 has them, and fails on a whole schema with one type that it
    /// does not know. So such types are taken off the schema, and their stored numbers are decoded here.
    /// </summary>
    public static List<ParquetColumn> AllOf(ParquetReader file, ArrowSchema arrow)
    {
        Dictionary<SchemaElement, Func<object, object>> decoders = [];
        foreach (SchemaElement element in file.Metadata!.Schema.Where(element => element.Type is not null))
        {
            if (DecoderOf(element, arrow) is { } decoder)
            {
                decoders[element] = decoder;
                (element.LogicalType, element.ConvertedType) = (null, null);
            }
        }

        return
        [
            .. file.Schema.Fields.Select(one => new ParquetColumn(
                one, one.SchemaElement is { } element ? decoders.GetValueOrDefault(element) : null)),
        ];
    }

    public object Decode(object stored) => decode is null ? stored : decode(stored);

    /// <summary>Whether it holds numbers in the common encodings, which only damage makes unreadable.</summary>
    public bool HasOrdinaryNumbers(ParquetReader file) => file.Metadata!.RowGroups
        .SelectMany(group => group.Columns)
        .Where(chunk => chunk.MetaData?.PathInSchema.FirstOrDefault() == Name)
        .All(chunk => chunk.CryptoMetadata is null
            && chunk.MetaData!.Type is StoredType.INT32 or StoredType.INT64 or StoredType.FLOAT or StoredType.DOUBLE
            && chunk.MetaData.Encodings.TrueForAll(encoding => encoding is Encoding.PLAIN or Encoding.PLAIN_DICTIONARY
                or Encoding.RLE_DICTIONARY or Encoding.RLE or Encoding.BIT_PACKED));

    /// <summary>The stored values of each row group.</summary>
    public async Task<List<Array>> ReadAsync(ParquetReader file)
    {
        List<Array> groups = [];
        for (int index = 0; index < file.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = file.OpenRowGroupReader(index);
            groups.Add(column is DataField { IsArray: false } flat
                ? await ReadAsync(group, flat)
                : throw new NotSupportedException("its values are nested"));
        }

        return groups;
    }

    private static Func<object, object>? DecoderOf(SchemaElement element, ArrowSchema arrow)
    {
        (LogicalType? logical, ConvertedType? converted) = (element.LogicalType, element.ConvertedType);
        if (logical?.FLOAT16 is not null)
        {
            return stored => (float)BitConverter.ToHalf((byte[])stored);
        }

        if (element.Type == StoredType.INT96 && arrow.ZoneOf(element.Name) is not null)
        {
            Func<DateTime, object> local = arrow.ClockOf(element.Name, isUtc: true);
            return stored => local((DateTime)stored);
        }

        if (element.Type is not (StoredType.INT32 or StoredType.INT64))
        {
            return null;
        }

        static long Whole(object stored) => Convert.ToInt64(stored, provider: null);
        Parquet.Meta.TimeUnit? unit = logical?.TIMESTAMP?.Unit ?? logical?.TIME?.Unit;
        long Ticks(object stored) => unit?.NANOS is not null ? Whole(stored) / 100
            : unit?.MILLIS is not null || converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIME_MILLIS
                ? Whole(stored) * TimeSpan.TicksPerMillisecond
            : Whole(stored) * TimeSpan.TicksPerMicrosecond;
        if (logical?.DATE is not null || converted == ConvertedType.DATE)
        {
            return stored => DateOnly.FromDateTime(DateTime.UnixEpoch.AddDays(Whole(stored)));
        }

        if (logical?.TIMESTAMP is not null
            || converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS)
        {
            Func<DateTime, object> clock = arrow.ClockOf(element.Name, logical?.TIMESTAMP?.IsAdjustedToUTC == true);
            return stored => clock(DateTime.UnixEpoch.AddTicks(Ticks(stored)));
        }

        if (logical?.TIME is not null || converted is ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS)
        {
            return stored => new TimeOnly(Ticks(stored) % TimeSpan.TicksPerDay);
        }

        if (logical?.DECIMAL is not null || converted == ConvertedType.DECIMAL)
        {
            decimal scale = (decimal)Math.Pow(10, logical?.DECIMAL?.Scale ?? element.Scale ?? 0);
            return stored => Whole(stored) / scale;
        }

        return arrow.PeriodsOf(element.Name) is { } period ? stored => period(Whole(stored)) : null;
    }

    private Task<Array> ReadAsync(ParquetRowGroupReader group, DataField flat) =>
        System.Type.GetTypeCode(flat.ClrType) switch
        {
            TypeCode.Double => ReadValuesAsync<double>(group, flat),
            TypeCode.Single => ReadValuesAsync<float>(group, flat),
            TypeCode.Decimal => ReadValuesAsync<decimal>(group, flat),
            TypeCode.Int64 => ReadValuesAsync<long>(group, flat),
            TypeCode.Int32 => ReadValuesAsync<int>(group, flat),
            TypeCode.Int16 => ReadValuesAsync<short>(group, flat),
            TypeCode.SByte => ReadValuesAsync<sbyte>(group, flat),
            TypeCode.UInt64 => ReadValuesAsync<ulong>(group, flat),
            TypeCode.UInt32 => ReadValuesAsync<uint>(group, flat),
            TypeCode.UInt16 => ReadValuesAsync<ushort>(group, flat),
            TypeCode.Byte => ReadValuesAsync<byte>(group, flat),
            TypeCode.Boolean => ReadValuesAsync<bool>(group, flat),
            TypeCode.DateTime => ReadValuesAsync<DateTime>(group, flat),
            _ when flat.ClrType == typeof(string) || flat.ClrType == typeof(ReadOnlyMemory<char>) =>
                ReadTextAsync(group, flat),
            _ when !IsPlain => ReadBytesAsync(group, flat),
            _ => throw new NotSupportedException("its values are not numbers, text or dates"),
        };

    private static async Task<Array> ReadValuesAsync<T>(ParquetRowGroupReader group, DataField flat)
        where T : struct
    {
        if (flat.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(flat, optional.AsMemory());
            return optional;
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(flat, values.AsMemory());
        return values;
    }

    private static async Task<Array> ReadTextAsync(ParquetRowGroupReader group, DataField flat)
    {
        string?[] values = new string?[group.RowCount];
        await group.ReadAsync(flat, values.AsMemory());
        return values;
    }

    private static async Task<Array> ReadBytesAsync(ParquetRowGroupReader group, DataField flat)
    {
        byte[]?[] values = new byte[]?[group.RowCount];
        await group.ReadAsync(flat, values.AsMemory());
        return values;
    }
}
