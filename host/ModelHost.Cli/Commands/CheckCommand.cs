using System.CommandLine;
using ModelHost.Conformance;

namespace ModelHost.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string> path =
        new("path") { Description = "A .cs, .R or .py file, an assembly, a project or a folder of plugins." };

    private readonly Option<string> options = new("--options")
    {
        Description = "Options to check the plugin with, as in a study: \"{span: 0.3}\".",
        DefaultValueFactory = _ => "{}",
    };

    public CheckCommand()
        : base("check", "Runs the conformance checks on every plugin at a path.")
    {
        Add(path);
        Add(options);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        PluginList loaded = CreateHost(parsed).ListPluginsAt(parsed.GetRequiredValue(path));
        List<InputError> errors = [.. loaded.Faults];
        List<CheckResult> results = [];
        foreach (PluginDescription plugin in loaded.Plugins)
        {
            try
            {
                // A plugin that loops for ever is left behind, so that Ctrl-C still ends the command.
                IReadOnlyList<CheckResult> found = Task
                    .Run(() => plugin.Check(parsed.GetRequiredValue(options)), cancellation)
                    .WaitAsync(cancellation)
                    .GetAwaiter()
                    .GetResult();
                Show(plugin, found);
                results.AddRange(found);
            }
            catch (InputException fault)
            {
                errors.AddRange(fault.Errors);
            }
        }

        int failed = results.Count(result => result.Verdict == Verdict.Failed);
        if (results.Count > 0)
        {
            Console.WriteLine($"Checks run: {results.Count}. Failed: {failed}.");
        }

        return errors.Count > 0 ? throw new InputException(errors) : failed > 0 ? ExitCode.SomeFailed : ExitCode.Done;
    }

    private static void Show(PluginDescription plugin, IReadOnlyList<CheckResult> results)
    {
        Console.WriteLine($"{plugin} ({plugin.Path})");
        foreach ((string property, Verdict verdict, string detail) in results)
        {
            Console.WriteLine(verdict switch
            {
                Verdict.Passed => $"  ok      {property}",
                Verdict.Noted => $"  note    {property}: {detail}",
                _ => $"  FAILED  {property}: {detail}",
            });
        }

        Console.WriteLine();
    }
}
