using System.CommandLine;
using ModelHost.Cli;
using ModelHost.Cli.Commands;
using YamlDotNet.Core;

// The YAML parser compiles regular expressions on first use, which can overlap with reading the command line.
_ = Task.Run(() => new Parser(new StringReader("key: value")).SkipThisAndNestedEvents());

RootCommand root = new("Tests, fits, compares and forecasts nonlinear time series.")
{
    new RunCommand(),
    new AutoCommand(),
    new ValidateCommand(),
    new ForecastCommand(),
    new TableCommand(),
    new PlotCommand(),
    new SimulateCommand(),
    new ImpulseCommand(),
    new DataCommand(),
    new SchemaCommand(),
    new PluginsCommand { new CheckCommand() },
    new NewCommand(),
    new MergeCommand(),
    new CancelCommand(),
    new JobsCommand(),
};

return Shell.Run(root, args);
