using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ModelHost.Documents;

/// <summary>
/// Reads YAML, and so JSON, into nodes. Aliases are shared, and counted so that they cannot multiply.
/// </summary>
internal sealed class DocumentReader
{
    private readonly Parser parser;
    private readonly string file;
    private readonly Dictionary<string, (DocumentNode Node, long Size)> anchors = [];
    private long size;

    private DocumentReader(string text, string file)
    {
        parser = new Parser(new StringReader(text));
        this.file = file;
    }

    /// <exception cref="InputException">The text is not one well-formed document within the limits.</exception>
    public static DocumentNode Parse(string text, string file)
    {
        var reader = new DocumentReader(text, file);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException fault)
        {
            throw Explain(text.Split('\n'), reader.PlaceOf(fault.Start), fault.Message);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // The scanner has no error of its own for some unclosed brackets and bad escapes.
            Place place = reader.PlaceOf(reader.parser.Current?.End ?? Mark.Empty);
            throw new InputException(place, "this is not valid YAML: look for an unclosed bracket or quote from here");
        }
    }

    private static InputException Explain(string[] lines, Place place, string fault)
    {
        // For a tab the scanner points to where the token before it began, which may be many lines up.
        int tabbed = Array.FindIndex(lines, line => line.TrimStart(' ').StartsWith('\t'));
        if (tabbed >= 0 && fault.Contains("tab", StringComparison.Ordinal))
        {
            return new InputException(place with { Line = tabbed + 1, Column = 1 }, "indent with spaces, not tabs");
        }

        string hint = lines.ElementAtOrDefault(place.Line - 1)?.Contains('`') == true
            ? " Put an expression that starts with a backtick in double quotes."
            : lines.Any(line => line.TrimStart().StartsWith("//", StringComparison.Ordinal))
            ? " A comment starts with #, not //."
            : "";
        return new InputException(place, $"this is not valid YAML: {fault}{hint}");
    }

    private DocumentNode ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw new InputException(new Place(file), "it is empty");
        }

        DocumentNode root = Read(depth: 1);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out DocumentStart? second)
            ? throw new InputException(PlaceOf(second.Start), "a second document starts here; a file holds one")
            : root;
    }

    private DocumentNode Read(int depth)
    {
        Place place = PlaceOf(parser.Current!.Start);
        if (depth > Limits.YamlDepth)
        {
            throw new InputException(place, $"nesting passes the limit of {Limits.YamlDepth} levels");
        }

        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            if (!anchors.TryGetValue(alias.Value.Value, out (DocumentNode Node, long Size) anchored))
            {
                throw new InputException(place, Spelling.Unknown("alias", alias.Value.Value, anchors.Keys));
            }

            Count(anchored.Size, place);
            return anchored.Node;
        }

        long before = size;
        Count(1, place);
        NodeEvent start = parser.Consume<NodeEvent>();
        DocumentNode node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = (node, size - before);
        }

        return node;
    }

    private ListNode ReadList(Place place, int depth)
    {
        List<DocumentNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return new ListNode(place, items);
    }

    private MapNode ReadMap(Place place, int depth)
    {
        OrderedDictionary<string, MapEntry> entries = [];
        List<MapEntry> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            DocumentNode name = Read(depth + 1);
            ScalarNode key = name as ScalarNode ?? throw new InputException(name.Place, "a key must be a plain name");
            DocumentNode value = Read(depth + 1);
            if (key.Text == "<<" && value.AsList().All(item => item is MapNode))
            {
                merged.AddRange(value.AsList().SelectMany(item => ((MapNode)item).Entries));
            }
            else if (!entries.TryAdd(key.Text, new MapEntry(key, value)))
            {
                throw new InputException(
                    key.Place, $"'{key}' is given twice; the first is on line {entries[key.Text].Key.Place.Line}");
            }
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key.Text, entry));
        return new MapNode(place, [.. entries.Values]);
    }

    private void Count(long nodes, Place place)
    {
        size += nodes;
        if (size > Limits.YamlNodes)
        {
            throw new InputException(
                place, $"with aliases spelled out, the values pass the limit of {Limits.YamlNodes}");
        }
    }

    private Place PlaceOf(Mark mark) => new(file, (int)mark.Line, (int)mark.Column);
}
