using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ModelHost.Cli;

/// <summary>Shows progress on standard error: a bar on a terminal, and a plain line now and then elsewhere.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(2);

    public static T Show<T>(string title, Func<IProgress<RunProgress>, T> work)
    {
        Interruption.AllowTidyStop();
        T result = Messages.IsQuiet ? work(new Reporter(_ => { }))
            : Console.IsErrorRedirected || Messages.IsVerbose ? work(Lines(title))
            : Bar(title, work);
        Messages.Stage("finished");
        return result;
    }

    private static Reporter Lines(string title)
    {
        (long printed, int percent) = (0, -1);
        return new Reporter(progress =>
        {
            int now = (int)(100L * progress.Done / Math.Max(progress.Total, 1));
            if (now > percent && (percent < 0 || now == 100 || Stopwatch.GetElapsedTime(printed) > LineInterval))
            {
                string line = $"{title}: {progress.Done} of {progress.Total} jobs done";
                (Messages.IsVerbose ? Messages.Stage : (Action<string>)Messages.Say)(line);
                (printed, percent) = (Stopwatch.GetTimestamp(), now);
            }
        });
    }

    private static T Bar<T>(string title, Func<IProgress<RunProgress>, T> work) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new CountColumn())
            .Start(context =>
            {
                ProgressTask bar = context.AddTask(Markup.Escape(title)).IsIndeterminate();
                return work(new Reporter(progress =>
                    bar.IsIndeterminate(false).MaxValue(progress.Total).Value(progress.Done)));
            });

    /// <summary>"120 of 900 jobs, 0:42 left".</summary>
    private sealed class CountColumn : ProgressColumn
    {
        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime)
        {
            string left = task is { Value: > 0, IsFinished: false, RemainingTime: { TotalDays: < 30 } time }
                ? $", {(time.TotalHours >= 1 ? $"{(int)time.TotalHours}:{time:mm}" : $"{time.Minutes}")}:{time:ss} left"
                : "";
            return new Text(task.IsIndeterminate ? "" : $"{task.Value:N0} of {task.MaxValue:N0} jobs{left}");
        }
    }

    // Progress<T> would post to the thread pool, and could print after the summary.
    private sealed class Reporter(Action<RunProgress> report) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => report(value);
    }
}
