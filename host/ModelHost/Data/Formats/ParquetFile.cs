using Parquet;
using Parquet.Schema;

namespace ModelHost.Data;

/// <summary>Reads the flat columns of a Parquet file. Its records are numbered as lines, from 1.</summary>
internal static class ParquetFile
{
    public static Grid Read(byte[] bytes, ReadContext context)
    {
        try
        {
            return Task.Run(() => ReadAsync(bytes, context)).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The library lets through whatever a damaged file happens to cause.
            throw context.Error($"the Parquet file cannot be read ({error.Message}). Write it again, or as CSV.");
        }
    }

    private static async Task<Grid> ReadAsync(byte[] bytes, ReadContext context)
    {
        await using ParquetReader file = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        DataField[] fields = [.. file.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        CheckSize(file, fields.Length, context);

        var grid = new Grid(GridKind.Records, context);
        foreach (DataField field in fields)
        {
            // This is what pandas calls an index with no name.
            grid.AddValue(field.Name == "__index_level_0__" ? "" : field.Name);
        }

        grid.EndRow(0);
        int line = 0;
        for (int index = 0; index < file.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = file.OpenRowGroupReader(index);
            var columns = new Array[fields.Length];
            for (int column = 0; column < fields.Length; column++)
            {
                columns[column] = await ReadColumnAsync(group, fields[column]);
            }

            for (int row = 0; row < group.RowCount; row++)
            {
                foreach (Array column in columns)
                {
                    grid.AddValue(column.GetValue(row) ?? "NA");
                }

                grid.EndRow(++line);
            }
        }

        return grid;
    }

    private static void CheckSize(ParquetReader file, int columns, ReadContext context)
    {
        double rows = file.Metadata!.RowGroups.Sum(group => (double)group.NumRows);
        if (rows > DataLimits.Rows)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Rows, "rows");
        }

        if (rows * columns > DataLimits.Cells)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Cells, "cells");
        }

        if (file.Metadata.RowGroups.Sum(group => (double)group.TotalByteSize) > DataLimits.Bytes)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Bytes, "bytes when unpacked");
        }
    }

    private static Task<Array> ReadColumnAsync(ParquetRowGroupReader group, DataField field) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => ReadValuesAsync<double>(group, field),
            TypeCode.Single => ReadValuesAsync<float>(group, field),
            TypeCode.Decimal => ReadValuesAsync<decimal>(group, field),
            TypeCode.Int64 => ReadValuesAsync<long>(group, field),
            TypeCode.Int32 => ReadValuesAsync<int>(group, field),
            TypeCode.Int16 => ReadValuesAsync<short>(group, field),
            TypeCode.SByte => ReadValuesAsync<sbyte>(group, field),
            TypeCode.UInt64 => ReadValuesAsync<ulong>(group, field),
            TypeCode.UInt32 => ReadValuesAsync<uint>(group, field),
            TypeCode.UInt16 => ReadValuesAsync<ushort>(group, field),
            TypeCode.Byte => ReadValuesAsync<byte>(group, field),
            TypeCode.Boolean => ReadValuesAsync<bool>(group, field),
            TypeCode.DateTime => ReadValuesAsync<DateTime>(group, field),
            _ when field.ClrType == typeof(DateOnly) => ReadValuesAsync<DateOnly>(group, field),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) =>
                ReadTextAsync(group, field),
            _ => Task.FromResult<Array>(new object[group.RowCount]),
        };

    private static async Task<Array> ReadValuesAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return optional;
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }

    private static async Task<Array> ReadTextAsync(ParquetRowGroupReader group, DataField field)
    {
        string?[] values = new string?[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }
}
