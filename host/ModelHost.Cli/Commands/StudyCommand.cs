using System.CommandLine;

namespace ModelHost.Cli.Commands;

/// <summary>A command that reads a study.</summary>
internal abstract class StudyCommand : ToolCommand
{
    protected StudyCommand(string name, string description)
        : base(name, description)
    {
        Add(StudyPath);
        Add(Settings);
        Add(PluginPaths);
    }

    protected Argument<string> StudyPath { get; } = new("study") { Description = "The study file, in YAML or JSON." };

    protected Option<string[]> Settings { get; } = SettingsOption();

    public static Option<string[]> SettingsOption() => new("--set")
    {
        Description = "Changes a key of the study, as in forecast.horizon=6. May be repeated.",
        HelpName = "key=value",
    };

    protected Study ReadStudy(ParseResult parsed, CancellationToken cancellation)
    {
        Study study =
            CreateHost(parsed).Read(parsed.GetRequiredValue(StudyPath), parsed.GetValue(Settings), cancellation);
        ShowNotes(study.Notes);
        foreach (InputError warning in study.Warnings)
        {
            Messages.Say($"warning: {warning}");
        }

        Messages.Stage($"read {study.Path}: {study.SeriesCount} series, {study.ModelNames.Count} models");
        return study;
    }
}
