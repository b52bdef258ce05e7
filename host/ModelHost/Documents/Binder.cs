using System.Collections;
using ModelHost.Expressions;

namespace ModelHost.Documents;

/// <summary>
/// Fills options records from nodes. It notes each fault and goes on, so that all are reported at once.
/// </summary>
internal sealed class Binder
{
    private readonly List<InputError> errors = [];

    /// <summary>The columns that terms may name.</summary>
    public IReadOnlyList<string> Columns { get; set; } = [];

    /// <summary>Every term bound so far, with its source, for checks that need a whole model.</summary>
    public List<(Term Term, ScalarNode Source)> Terms { get; } = [];

    /// <summary>Reads a mapping in a list of terms. While it is null, a mapping is refused there.</summary>
    public Func<MapNode, IEnumerable<Term>>? TermMappings { get; set; }

    public int ErrorCount => errors.Count;

    public void Report(Place place, string message) => errors.Add(new InputError(place, message));

    public void Report(InputException faults) => errors.AddRange(faults.Errors);

    public void ThrowIfFaulty()
    {
        if (errors.Count > 0)
        {
            throw new InputException([.. errors.Distinct().OrderBy(e => (e.Place.File, e.Place.Line, e.Place.Column))]);
        }
    }

    /// <summary>Binds a record. Whatever is at fault keeps its default, so a required value may be null.</summary>
    public T Bind<T>(DocumentNode node, string owner)
        where T : class => (T)BindRecord(node, typeof(T), owner);

    /// <inheritdoc cref="Bind{T}"/>
    public object BindRecord(DocumentNode node, Type type, string owner)
    {
        int before = errors.Count;
        object record = Activator.CreateInstance(type, nonPublic: true)!;
        IReadOnlyList<Option> options = Option.Of(type);
        if (node is not (MapNode or ScalarNode { IsNull: true }))
        {
            Report(
                node.Place,
                $"{owner} needs keys and values, such as {{{options.Select(o => o.Key).FirstOrDefault()}: ...}}");
            return record;
        }

        bool misspelt = false;
        foreach ((ScalarNode key, DocumentNode value) in (node as MapNode)?.Entries ?? [])
        {
            Option? option = options.FirstOrDefault(candidate => candidate.Key == key.Text);
            if (option is null)
            {
                misspelt = true;
                Report(key.Place, $"{owner}: {Spelling.Unknown("key", key.Text, options.Select(known => known.Key))}");
            }
            else if (BindValue(value, option.Type, option) is { } bound)
            {
                option.Property.SetValue(record, bound);
            }
        }

        foreach (Option option in options.Where(option => !misspelt && option.IsRequired && node[option.Key] is null))
        {
            Report(node.Place, $"{owner} needs `{option.Key}`. {option.Description}".TrimEnd());
        }

        foreach (OptionFault fault in errors.Count == before && record is PluginOptions whole ? whole.Validate() : [])
        {
            Report(node.PlaceOf(Option.KeyOf(fault.Property)), fault.Message);
        }

        return record;
    }

    private object? BindValue(DocumentNode node, Type type, Option option)
    {
        if (node is ScalarNode { IsNull: true })
        {
            return Refuse(node, $"`{option.Key}` has no value");
        }

        if (type == typeof(DocumentNode))
        {
            return node;
        }

        if (Option.ItemOf(type) is { } item)
        {
            return BindList(node, item, option);
        }

        if (Option.ValueOf(type) is { } value)
        {
            return BindDictionary(node, value, option);
        }

        if (type == typeof(Interval) && node is MapNode)
        {
            return BindInterval(node, option);
        }

        if (Option.IsRecord(type))
        {
            return BindRecord(node, type, $"`{option.Key}`");
        }

        return node is ScalarNode scalar
            ? BindScalar(scalar, type, option)
            : Refuse(node, $"`{option.Key}` takes a single value here");
    }

    private object? BindScalar(ScalarNode node, Type type, Option option)
    {
        if (type != typeof(Term))
        {
            (object? value, string? fault) = new ScalarReader(node.Text, option).Read(type);
            return fault is null ? value : Refuse(node, fault);
        }

        IReadOnlyList<Term> terms = BindTerms(node);
        return terms.Count > 1 ? Refuse(node, $"`{option.Key}` takes one term, not a range") : terms.SingleOrDefault();
    }

    private object? BindInterval(DocumentNode node, Option option)
    {
        IntervalEnds ends = Bind<IntervalEnds>(node, $"`{option.Key}`");
        return ends.From <= ends.To
            ? new Interval(ends.From, ends.To)
            : Refuse(node, FormattableString.Invariant($"`from` ({ends.From}) is above `to` ({ends.To})"));
    }

    private Array BindList(DocumentNode node, Type type, Option option)
    {
        List<object?> items = [];
        foreach (DocumentNode item in node.AsList())
        {
            if (type == typeof(Term) && item is ScalarNode term)
            {
                items.AddRange(BindTerms(term));
            }
            else if (type == typeof(Term) && item is MapNode mapping && TermMappings is { } read)
            {
                // A mapping holds no mappings of terms.
                TermMappings = null;
                items.AddRange(read(mapping));
                TermMappings = read;
            }
            else if (type == typeof(int) && item is ScalarNode)
            {
                items.AddRange(BindValue(item, typeof(IntRange), option) is IntRange range
                    ? range.Values.Take(Limits.Terms + 1).Cast<object>()
                    : []);
            }
            else
            {
                items.Add(BindValue(item, type, option));
            }

            if (items.Count > Limits.Terms)
            {
                Report(item.Place, $"`{option.Key}` passes the limit of {Limits.Terms} items");
                items.Clear();
                break;
            }
        }

        items.RemoveAll(item => item is null);
        var array = Array.CreateInstance(type, items.Count);
        ((ICollection)items).CopyTo(array, 0);
        return array;
    }

    private object? BindDictionary(DocumentNode node, Type type, Option option)
    {
        if (node is not MapNode map)
        {
            return Refuse(node, $"`{option.Key}` needs names, each with its value");
        }

        var entries =
            (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), type))!;
        foreach ((ScalarNode key, DocumentNode value) in map.Entries)
        {
            if (BindValue(value, type, option) is { } bound)
            {
                entries[key.Text] = bound;
            }
        }

        return entries;
    }

    private IReadOnlyList<Term> BindTerms(ScalarNode node)
    {
        try
        {
            IReadOnlyList<Term> terms = ExpressionTerm.Parse(node.Text, Columns);
            Terms.AddRange(terms.Select(term => (term, node)));
            return terms;
        }
        catch (ExpressionException fault)
        {
            bool split = !node.IsQuoted && node.Text.Count('(') != node.Text.Count(')');
            Report(
                node.PlaceAt(fault.Offset), fault.Message + (split ? ". Inside [...], quote a term with a comma" : ""));
            return [];
        }
    }

    private object? Refuse(DocumentNode node, string message)
    {
        Report(node.Place, message);
        return null;
    }
}
