using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class ValidateCommand() : StudyCommand(
    "validate", "Reports every fault of a study at once. Fits nothing.")
{
    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        Study study = ReadStudy(parsed, cancellation);
        study.StartPlugins();
        Console.WriteLine($"{study.Path} is valid.");
        Console.WriteLine($"Series: {study.SeriesCount}. Tests: {study.TestCount}. Models: {study.ModelNames.Count}.");
        foreach (string model in study.ModelNames)
        {
            Console.WriteLine($"  {model}");
        }

        return ExitCode.Done;
    }
}
