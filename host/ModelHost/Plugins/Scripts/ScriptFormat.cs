using System.Text.RegularExpressions;

namespace ModelHost.Plugins.Scripts;

/// <summary>A plugin in a lone R or Python file. Listing it reads its first lines, and needs no interpreter.</summary>
internal sealed partial class ScriptFormat(ScriptLanguage language) : IPluginFormat
{
    public string Extension => language.Extension;

    public IReadOnlyList<PluginDeclaration> Read(PluginFile file)
    {
        string source = File.ReadAllText(file.Path).ReplaceLineEndings("\n");
        Match header = Header().Match(source);
        if (!header.Success && !file.IsNamed)
        {
            return [];
        }

        string[] words = header.Groups["words"].Value.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        ScriptKind kind = (words is [string word, _] ? ScriptKind.Named(word) : null) ?? throw new InputException(
            new Place(file.Path, 1),
            $"a script's first line must be `# modelhost: KIND my-name`, where the kind is {ScriptKind.Words}");
        PluginExports.VerifyName(kind.Kind, words[1], file);
        string description = header.Groups["description"] is { Success: true } given
            ? given.Value.Trim()
            : $"A script in {language.Name}.";
        var script = new Script(language, kind, words[1], file.Path, source);
        return [new PluginDeclaration(kind.Kind, words[1], description, file, () => Load(script))];
    }

    [GeneratedRegex(@"\A(#!.*\n)?#+[ \t]*modelhost:(?<words>.*)(\n#[ \t]+(?<description>\S.*))?")]
    private static partial Regex Header();

    private static PluginClass Load(Script script)
    {
        (ScriptSignature signature, string interpreter) = script.Describe();
        var pool = new InterpreterPool(script, interpreter, signature.Packages);
        return new PluginClass(script.Kind.Type, signature.OptionsType)
        {
            Runtime = pool,
            Create = options =>
                Activator.CreateInstance(script.Kind.Type, new BoundScript(script, signature.Bind(pool, options)))!,
        };
    }
}
