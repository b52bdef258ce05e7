using System.Globalization;

namespace ModelHost.Plugins.Scripts;

/// <summary>One of a script's functions, with its options set. Every kind of plugin calls scripts by this.</summary>
/// <param name="pool">The script's interpreters.</param>
/// <param name="form">Its name and inputs.</param>
/// <param name="takers">For each input that is offered, the argument that takes it, or empty.</param>
/// <param name="options">Its further arguments.</param>
internal sealed class ScriptFunction(
    InterpreterPool pool, ScriptForm form, string[] takers, (string Name, ScriptArgument Value)[] options)
{
    public bool Takes(string input) => takers[Array.IndexOf(form.Offered, input)] != "";

    /// <summary>A call whose result stays in the interpreter, to be the subject of others.</summary>
    public ScriptRequest Keep(int seed, ScriptArgument[] inputs) => Request(ScriptOperation.Keep, seed, inputs);

    /// <param name="seed">What the script's generators start from.</param>
    /// <param name="inputs">One for each input of the form, the offered ones included.</param>
    /// <param name="subject">The call whose result is <see cref="ScriptArgument.Kept"/>.</param>
    /// <exception cref="ModelException">The script failed, or returned something else.</exception>
    public double[] Numbers(int seed, ScriptArgument[] inputs, ScriptRequest? subject = null) =>
        pool.Call(subject, Request(ScriptOperation.Numbers, seed, inputs)).Numbers;

    /// <summary>Makes a call that must return so many numbers.</summary>
    /// <param name="count">How many.</param>
    /// <param name="wanted">What they are, as in ": one for each x".</param>
    /// <param name="seed">What the script's generators start from.</param>
    /// <param name="inputs">One for each input of the form, the offered ones included.</param>
    public double[] Exactly(int count, string wanted, int seed, ScriptArgument[] inputs)
    {
        double[] values = Numbers(seed, inputs);
        return values.Length == count ? values : throw new ModelException(
            $"{pool.Script.FileName}: `{form.Name}` returned {values.Length} values, and must return {count}{wanted}");
    }

    /// <inheritdoc cref="Numbers"/>
    public ScriptValue Record(int seed, ScriptArgument[] inputs, ScriptRequest? subject = null) => ScriptValue.Read(
        pool.Call(subject, Request(ScriptOperation.Record, seed, inputs)),
        pool.Script.Language,
        $"the result of `{form.Name}` ({pool.Script.FileName})");

    private ScriptRequest Request(ScriptOperation operation, int seed, ScriptArgument[] inputs)
    {
        List<string> words = [form.Name, form.Inputs.Length.ToString(CultureInfo.InvariantCulture)];
        List<double> numbers = [];
        foreach ((string name, ScriptArgument value) in form.Inputs.Concat(takers).Zip(inputs).Concat(options))
        {
            if (name != "")
            {
                words.AddRange(name, value.Type, value.Text);
                numbers.AddRange(value.Numbers.Span);
            }
        }

        return new ScriptRequest(operation, seed, [.. words], [.. numbers]);
    }
}

/// <summary>A script with its options set, from which the class of its kind is made.</summary>
/// <param name="Script">The script.</param>
/// <param name="Functions">Those of its kind that it has.</param>
internal sealed record BoundScript(Script Script, IReadOnlyDictionary<string, ScriptFunction> Functions)
{
    public ScriptFunction this[string name] => Functions[name];

    public ScriptFunction? Optional(string name) => Functions.GetValueOrDefault(name);

    public static int SeedFrom(RandomSource random) => random.NextIndex(int.MaxValue);
}
