using ModelHost.Plugins.Scripts;

namespace ModelHost.Tests.Scripts;

/// <summary>A <see cref="Lab"/> whose studies find the scripts in its folder.</summary>
internal static class ScriptLab
{
    public const string Data = "data: {file: data.csv, target: y, known: x}\n";

    private static readonly Dictionary<string, Lazy<string>> Faults = ScriptLanguage.All.ToDictionary(
        language => language.Extension, language => new Lazy<string>(() => FaultOf(language)));

    /// <summary>Skips the test without the interpreter, unless MODELHOST_TEST_SCRIPTS says that it is there.</summary>
    public static void Require(string file)
    {
        string fault = Faults[Path.GetExtension(file)].Value;
        bool isOptional = Environment.GetEnvironmentVariable("MODELHOST_TEST_SCRIPTS") is null;
        Assert.SkipWhen(fault is not null && isOptional, $"{fault}");
        Assert.Null(fault);
    }

    /// <summary>Writes a plugin that has its file's name, and data for it.</summary>
    public static string Script(this Lab lab, string kind, string file, string code)
    {
        Require(file);
        (double[] y, double[] x) = Lab.Arx(120);
        lab.Data(y, x);
        lab.Write("plugins.json", "{\"folders\": [\".\"]}");
        return lab.Write(file, $"# modelhost: {kind} {Path.GetFileNameWithoutExtension(file)}\n{code}\n");
    }

    private static string FaultOf(ScriptLanguage language)
    {
        try
        {
            string path = Path.Combine(Path.GetTempPath(), "empty" + language.Extension);
            new Script(language, ScriptKind.Named("fitter"), "empty", path, Source: "").Start().Dispose();
            return null;
        }
        catch (ModelException fault)
        {
            return fault.Message;
        }
    }
}
