using System.Globalization;

namespace ModelHost.Plugins.Scripts;

/// <summary>A script as it was when it was listed. Every interpreter gets this text, and never the file.</summary>
/// <param name="Language">Its language.</param>
/// <param name="Kind">The kind of its plugin.</param>
/// <param name="Name">The plugin's name.</param>
/// <param name="Path">Its file.</param>
/// <param name="Source">Its text.</param>
internal sealed record Script(ScriptLanguage Language, ScriptKind Kind, string Name, string Path, string Source)
{
    /// <summary>Messages go into tables, which must not depend on the folder.</summary>
    public string FileName => System.IO.Path.GetFileName(Path);

    public string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;

    /// <summary>Its functions, and who read them. It is parsed and not run, so this cannot hang or crash.</summary>
    /// <exception cref="InputException">The interpreter is missing, or the script does not parse.</exception>
    public (ScriptSignature Signature, string Interpreter) Describe()
    {
        try
        {
            using var interpreter = new Interpreter(this);
            ScriptReply reply = interpreter.Ask(Request(ScriptOperation.Describe));
            ScriptValue definitions = reply.Failed ? throw Refusal(reply) : ScriptValue.Read(reply, Language, FileName);
            return (new ScriptSignature(this, definitions.Items.Select(ScriptDefinition.Of)), interpreter.Version);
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
    private ScriptRequest Request(ScriptOperation operation) => new(operation, Seed: 0, [FileName, Source, Folder], []);
}
