using ModelHost.Documents;

namespace ModelHost.Plugins.Scripts;

/// <summary>Matches what a script defines to the functions of its kind, and finds its options.</summary>
internal sealed class ScriptSignature
{
    private readonly Script script;
    private readonly Dictionary<string, ScriptDefinition> defined;
    private readonly Dictionary<string, Match> matches = [];
    private readonly ScriptParameter[] options;

    /// <exception cref="InputException">A function is missing, or cannot be called as the host would.</exception>
    public ScriptSignature(Script script, IEnumerable<ScriptDefinition> definitions)
    {
        this.script = script;

        // `fit <- memoise(fit)` keeps the arguments of the function that was written out.
        defined = definitions.GroupBy(one => one.Name).ToDictionary(
            same => same.Key, same => same.LastOrDefault(one => one.Parameters is not null) ?? same.Last());
        ScriptForm main = script.Kind.Forms[0];
        options = (matches[main.Name] = MatchOf(main)).Further;
        RefuseRequired(main, options);
        RefuseClashingKeys();
        OptionsType = options.Length == 0 ? null : OptionsRecord.Define(
            [.. options.Select(one => (one.Name, one.Type, one.Default))],
            $"An argument of `{main.Name}` in {script.FileName}.");

        // A script may have a helper that happens to be called `trace` or `describe`.
        HashSet<string> helpers = Reach([main.Name, "predict"], definition => definition.Mentions);
        foreach (ScriptForm form in script.Kind.Forms.Skip(1))
        {
            if (!form.IsOptional || (IsDefined(form) && !helpers.Contains(form.Name)))
            {
                matches[form.Name] = MatchOf(form);
                RefuseRequired(form, matches[form.Name].Further.Where(one => !IsOption(one)));
            }
        }
    }

    /// <summary>The record that studies bind the options to; null if there are none.</summary>
    public Type? OptionsType { get; }

    /// <summary>The packages that the functions are certain to use, which running the script does not load.</summary>
    public string[] Packages =>
        [.. Reach(matches.Keys, one => one.Calls).SelectMany(name => defined[name].Packages).Distinct()];

    /// <summary>The functions that the script has, each with the values of the options that it takes.</summary>
    public Dictionary<string, ScriptFunction> Bind(InterpreterPool pool, PluginOptions? bound) => matches.ToDictionary(
        match => match.Key,
        match => new ScriptFunction(pool, match.Value.Form, match.Value.Takers, [.. Settings(match.Value, bound)]));

    // A value that equals the function's own default is left to it, which keeps a tuple a tuple.
    private IEnumerable<(string, ScriptArgument)> Settings(Match match, PluginOptions? bound) =>
        from option in options
        let own = Array.Find(match.Further, parameter => parameter.Name == option.Name)
        let value = option.Given(OptionsType!.GetProperty(option.Name)!.GetValue(bound))
        where value is not null && (own is null ? match.TakesAny : value != own.Given(own.Default))
        select (option.Name, value);

    private bool IsDefined(ScriptForm form) =>
        defined.TryGetValue(form.Name, out ScriptDefinition? definition)
        && (definition.Parameters is not null || !form.IsOptional || form.Inputs.Length == 0);

    private Match MatchOf(ScriptForm form)
    {
        InputException Missing() => Refusal($"it must define a function `{form}`");
        ScriptParameter[]? all =
            form.IsLookedUp ? null : IsDefined(form) ? defined[form.Name].Parameters : throw Missing();
        if (all is null)
        {
            return new Match(form, [.. form.Offered.Select(_ => "")], [], TakesAny: false);
        }

        ScriptParameter[] named = Array.FindAll(all, parameter => !parameter.IsRest);
        List<ScriptParameter> further = named.Length >= form.Inputs.Length
            ? [.. named.Skip(form.Inputs.Length)]
            : throw Missing();

        // An input goes to the argument of its name, or else to the one in its place if that has no default. With a
        // default, `rows` is an option.
        string Take(string input, int place)
        {
            ScriptParameter? taker = input == "rows"
                ? further.Find(one => one.Name == input && (one.IsRequired || one.IsNull))
                : further.Find(one => one.Name == input) ?? named.Skip(form.Inputs.Length + place).Take(1)
                    .FirstOrDefault(one => one.IsRequired && !form.Offered.Contains(one.Name) && !IsOption(one));
            return taker is not null && further.Remove(taker) ? taker.Name : "";
        }

        string[] takers = [.. form.Offered.Select(Take)];
        return new Match(form, takers, [.. further], TakesAny: named.Length < all.Length);
    }

    // The main function is matched before there are any.
    private bool IsOption(ScriptParameter parameter) => options?.Any(one => one.Name == parameter.Name) == true;

    private HashSet<string> Reach(IEnumerable<string> roots, Func<ScriptDefinition, string[]> uses)
    {
        HashSet<string> reached = [];
        var waiting = new Stack<string>(roots);
        while (waiting.TryPop(out string? name))
        {
            if (defined.TryGetValue(name, out ScriptDefinition? definition) && reached.Add(name))
            {
                Array.ForEach(uses(definition), waiting.Push);
            }
        }

        return reached;
    }

    private void RefuseRequired(ScriptForm form, IEnumerable<ScriptParameter> further)
    {
        if (further.FirstOrDefault(parameter => parameter.IsRequired) is { } bare)
        {
            string inputs = string.Join(", ", form.Inputs.Concat(form.Offered));
            throw Refusal($"the argument `{bare.Name}` needs a default, since the host calls `{form.Name}({inputs})`");
        }
    }

    private void RefuseClashingKeys()
    {
        string[] keys = ["use", .. options.Select(option => Option.KeyOf(option.Name))];
        if (keys.GroupBy(key => key).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw Refusal($"a study could not set the option `{clash.Key}`, as that key is taken. Rename the argument");
        }
    }

    private InputException Refusal(string message) => new(new Place(script.Path), message);

    /// <param name="Form">The function as the host calls it.</param>
    /// <param name="Takers">For each input that is offered, the argument that takes it, or empty.</param>
    /// <param name="Further">The arguments that remain.</param>
    /// <param name="TakesAny">Whether it takes arguments of other names too.</param>
    private sealed record Match(ScriptForm Form, string[] Takers, ScriptParameter[] Further, bool TakesAny);
}
