using System.Text.Json;
using System.Text.Unicode;

namespace ModelHost.Data;

/// <summary>
/// Reads JSON records: an array of objects, one object to a line, or the longest such array inside a reply from a
/// service. An object of equally long arrays is read as columns. Records are numbered as lines, from 1.
/// </summary>
internal static class JsonRecords
{
    private const string WayOut = """Write it like [{"date": "1990-01", "y": 5}, ...], """
        + """as pandas does with orient="records", or as CSV.""";

    public static bool Matches(ReadOnlySpan<byte> text) => AfterComments(text) switch
    {
        [(byte)'{', ..] => true,
        [(byte)'[', .. var rest] =>
            rest is [(byte)'\r' or (byte)'\n', ..] || rest.TrimStart((byte)' ') is [(byte)'{' or (byte)'[', ..]
            || (rest.TrimEnd(" \r\n"u8) is [.. var items, (byte)']'] && !items.ContainsAny("[]"u8)),
        _ => false,
    };

    public static Grid Read(byte[] text, ReadContext context)
    {
        List<JsonElement> roots = Parse(text, context);
        List<JsonTable> found = roots.Count > 1 ? [JsonTable.OfRecords("", roots)] : [.. Search(roots[0], "")];
        found.RemoveAll(candidate => candidate.Length == 0);
        JsonTable table = found.MaxBy(candidate => candidate.Length) ?? throw context.Error(
            $"this JSON holds no records. {WayOut}");
        if (table.Rows.First().FirstOrDefault(cell => IsSeries(cell.Item2)) is (string list, _))
        {
            throw context.Error($"each record holds a whole series, in {Phrase.Quote(list)}. {WayOut}");
        }

        if (found.Count(other => other.Length > 2 && 10 * other.Length >= table.Length) > 1)
        {
            context.Remarks.Warn(
                $"the JSON holds several tables, and the longest, {Phrase.Quote(table.Path)}, was read. "
                + "To read another, save it on its own.");
        }

        OrderedDictionary<string, int> columns = [];
        foreach ((string name, _) in table.Rows.SelectMany(row => row))
        {
            columns.TryAdd(name, columns.Count);
            if (columns.Count > DataLimits.Columns)
            {
                throw DataLimits.Exceeded(context.At(), DataLimits.Columns, "columns");
            }
        }

        var grid = new Grid(GridKind.Records, context);
        columns.Keys.ToList().ForEach(grid.AddValue);
        grid.EndRow(0);
        foreach ((int index, IEnumerable<(string Name, JsonElement Value)> row) in table.Rows.Index())
        {
            var cells = new JsonElement[columns.Count];
            row.ToList().ForEach(cell => cells[columns[cell.Name]] = cell.Value);
            Array.ForEach(cells, cell => grid.AddValue(ValueOf(cell)));
            grid.EndRow(index + 1);
        }

        return grid;
    }

    private static ReadOnlySpan<byte> AfterComments(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \t\r\n"u8);
        while (text.StartsWith("//"u8) && text.IndexOf((byte)'\n') is > 0 and int end)
        {
            text = text[end..].TrimStart(" \t\r\n"u8);
        }

        return text;
    }

    private static List<JsonElement> Parse(byte[] text, ReadContext context)
    {
        if (!Utf8.IsValid(text))
        {
            throw context.Error("this JSON is not valid UTF-8. Set `encoding`.");
        }

        var options = new JsonReaderOptions
        {
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };
        var reader = new Utf8JsonReader(WithoutNaN(text), options);
        List<JsonElement> roots = [];
        try
        {
            while (reader.Read())
            {
                roots.Add(JsonElement.ParseValue(ref reader));
            }
        }
        catch (JsonException error)
        {
            int line = (int)(error.LineNumber ?? -1) + 1;
            throw context.Error("this is not valid JSON. Correct it, or fetch it again.", line);
        }

        return roots;
    }

    // Python writes a bare NaN, which JSON does not allow. A dash in quotes is missing too, and has the same length.
    private static byte[] WithoutNaN(byte[] text)
    {
        if (text.AsSpan().IndexOf("NaN"u8) < 0)
        {
            return text;
        }

        byte[] valid = [.. text];
        bool quoted = false;
        for (int i = 0; i < valid.Length; i++)
        {
            quoted ^= valid[i] == '"';
            i += quoted && valid[i] == '\\' ? 1 : 0;
            if (!quoted && valid.AsSpan(i).StartsWith("NaN"u8))
            {
                "\"-\""u8.CopyTo(valid.AsSpan(i));
                i += 2;
            }
        }

        return valid;
    }

    private static IEnumerable<JsonTable> Search(JsonElement element, string path)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            List<JsonElement> items = [.. element.EnumerateArray()];
            IEnumerable<JsonTable> inner = items.SelectMany((item, i) => Search(item, Phrase.Of($"{path}[{i}]")));
            return items.Count > 0 && items.TrueForAll(item => item.ValueKind == JsonValueKind.Object)
                ? Outermost(JsonTable.OfRecords(path, items), [.. inner])
                : inner;
        }

        if (element.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        JsonProperty[] members = [.. element.EnumerateObject()];
        JsonProperty[] lists = Array.FindAll(members, member => member.Value.ValueKind == JsonValueKind.Array
            && member.Value.EnumerateArray().All(IsScalar));
        bool columns = lists.Length > 0 && lists.DistinctBy(list => list.Value.GetArrayLength()).Count() == 1
            && lists.Length == members.Count(member => member.Value.ValueKind == JsonValueKind.Array);
        return members.SelectMany(member => Search(member.Value, $"{path}/{member.Name}"))
            .Concat(columns ? [JsonTable.OfColumns(path, lists)] : []);
    }

    // A few numbers are more likely a position or a range.
    private static bool IsSeries(JsonElement cell) => cell.ValueKind == JsonValueKind.Array
        && cell.EnumerateArray().Count(item => item.ValueKind == JsonValueKind.Number) >= 8;

    private static bool IsScalar(JsonElement item) =>
        item.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);

    // The short lists inside each record, such as its footnotes, are no tables.
    private static List<JsonTable> Outermost(JsonTable outer, List<JsonTable> inner) =>
        inner.Exists(one => one.Length > outer.Length) ? inner : [outer];

    private static IEnumerable<(string, JsonElement)> Flatten(JsonElement record, string prefix) =>
        record.ValueKind != JsonValueKind.Object
            ? [(prefix.TrimEnd('.'), record)]
            : record.EnumerateObject().SelectMany(member => Flatten(member.Value, $"{prefix}{member.Name}."));

    private static object ValueOf(JsonElement cell) => cell.ValueKind switch
    {
        JsonValueKind.String => cell.GetString()!,
        JsonValueKind.Number => cell.TryGetInt64(out long whole) ? whole : (object)cell.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => cell.GetBoolean(),
        _ => "NA",
    };

    private sealed record JsonTable(string Path, int Length, IEnumerable<IEnumerable<(string, JsonElement)>> Rows)
    {
        public static JsonTable OfRecords(string path, List<JsonElement> records) =>
            new(path, records.Count, records.Select(record => Flatten(record, "")));

        public static JsonTable OfColumns(string path, JsonProperty[] lists)
        {
            JsonElement[][] values = [.. lists.Select(list => list.Value.EnumerateArray().ToArray())];
            IEnumerable<(string, JsonElement)> Row(int row) => lists.Select((list, i) => (list.Name, values[i][row]));
            return new(path, values[0].Length, Enumerable.Range(0, values[0].Length).Select(Row));
        }
    }
}
