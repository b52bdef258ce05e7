using System.Text.RegularExpressions;

namespace ModelHost.Plugins.Scripts;

/// <summary>A plugin in a lone R or Python file. Listing it reads its first lines, and needs no interpreter.</summary>
internal sealed partial class ScriptFormat(ScriptLanguage language) : IPluginFormat
{
    private const string Example = "`# modelhost: smoother my-name` or `# modelhost: fitter my-name`";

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
        PluginKind kind = words switch
        {
            ["smoother", _] => PluginKind.Smoother,
            ["fitter", _] => PluginKind.Fitter,
            _ => throw new InputException(new Place(file.Path, 1), $"a script's first line must be {Example}"),
        };
        PluginExports.VerifyName(kind, words[1], file);
        string description = header.Groups["description"] is { Success: true } given
            ? given.Value.Trim()
            : $"A script in {language.Name}.";
        var script = new Script(language, kind, file.Path, source);
        return [new PluginDeclaration(kind, words[1], description, file, () => Load(script))];
    }

    [GeneratedRegex(@"\A(#!.*\n)?#+[ \t]*modelhost:(?<words>.*)(\n#[ \t]+(?<description>\S.*))?")]
    private static partial Regex Header();

    private static PluginClass Load(Script script)
    {
        ScriptSignature signature = script.ReadSignature();
        var pool = new InterpreterPool(script);
        bool isSmoother = script.Kind == PluginKind.Smoother;
        return new PluginClass(isSmoother ? typeof(ScriptSmoother) : typeof(ScriptFitter), signature.OptionsType)
        {
            Runtime = pool,
            Create = options => isSmoother
                ? new ScriptSmoother(pool, signature, signature.Words(options), Seed: 0)
                : new ScriptFitter(pool, signature.Words(options), script.FileName),
        };
    }
}
