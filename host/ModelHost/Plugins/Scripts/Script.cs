using System.Globalization;

namespace ModelHost.Plugins.Scripts;

/// <summary>A script as it was when it was listed. Every interpreter gets this text, and never the file.</summary>
/// <param name="Language">Its language.</param>
/// <param name="Kind">A smoother or a fitter.</param>
/// <param name="Path">Its file.</param>
/// <param name="Source">Its text.</param>
internal sealed record Script(ScriptLanguage Language, PluginKind Kind, string Path, string Source)
{
    /// <summary>Messages go into tables, which must not depend on the folder.</summary>
    public string FileName => System.IO.Path.GetFileName(Path);

    /// <summary>The arguments of its main function. It is parsed and not run, so this cannot hang or crash.</summary>
    /// <exception cref="InputException">The interpreter is missing, or the script does not parse.</exception>
    public ScriptSignature ReadSignature()
    {
        try
        {
            using var interpreter = new Interpreter(this);
            ScriptReply reply = interpreter.Ask(Request(ScriptOperation.Describe));
            return reply.Failed ? throw Refusal(reply) : new ScriptSignature(this, reply.Words);
        }
        catch (ModelException fault)
        {
            throw new InputException(new Place(Path), fault.Message);
        }
    }

    /// <summary>Starts an interpreter that has run the script.</summary>
    /// <exception cref="ModelException">The script failed, as for a missing package.</exception>
    public Interpreter Start()
    {
        var interpreter = new Interpreter(this);
        ScriptReply reply = interpreter.Ask(Request(ScriptOperation.Load));
        if (reply.Failed)
        {
            interpreter.Dispose();
            throw Failure(reply);
        }

        return interpreter;
    }

    public ModelException Failure(ScriptReply reply) => new($"{PlaceOf(reply, FileName)}: {CauseOf(reply)}");

    private static Place PlaceOf(ScriptReply reply, string file) =>
        new(file, int.Parse(reply.Words[0], CultureInfo.InvariantCulture));

    private static string CauseOf(ScriptReply reply) => reply.Words[1].Trim().ReplaceLineEndings(" ");

    private InputException Refusal(ScriptReply reply) => new(PlaceOf(reply, Path), CauseOf(reply));

    // Whatever the script draws as it loads is the same in every interpreter.
    private ScriptRequest Request(ScriptOperation operation) =>
        new(operation, Seed: 0, [Kind.ToString().ToLowerInvariant(), FileName, Source], []);
}
