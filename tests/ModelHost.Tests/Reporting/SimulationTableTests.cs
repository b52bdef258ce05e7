using System.Diagnostics;
using ModelHost.Tables;

namespace ModelHost.Tests.Reporting;

public sealed class SimulationTableTests : IDisposable
{
    private const string Study = """
        data:
          target: y
          simulate:
            length: [40, 80]
            replicates: 20
            processes:
              "a_b & c": {y: "0.5 * y(-1) + normal(0, 1)"}
              "50% #é": {y: "-0.5 * y(-1) + normal(0, 1e-6)"}
        models:
          right: {fitter: linear, order: 1}
          '[x]|{$y^2}~\λ* 模': {fitter: linear, order: 6}
        tests: {use: keenan, order: 1}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(0.021349, 0.001234, "0.0213 (0.0012)")]
    [InlineData(-1234.56, 99.7, "-1230 (100)")]
    [InlineData(-0.0004, 0.13, "0.00 (0.13)")]
    [InlineData(2.1349e-12, 1.234e-13, "2.13e-12 (0.12e-12)")]
    [InlineData(1, 0.0, "1 (0)")]
    [InlineData(0.123456, null, "0.123")]
    public void A_mean_is_rounded_to_two_digits_of_its_error(double mean, double? error, string text) =>
        Assert.Equal(text, $"{RoundedEstimate.Of(mean, error)}");

    [Fact]
    public void A_table_has_models_by_scenarios_with_the_best_marked()
    {
        lab.Run(Study);
        ResultRow best = Assert.Single(
            lab.Table("summary-truth", "scenario=a_b & c/length=80;model=right;measure=mean_error"));
        var figures = RoundedEstimate.Of(best.Number("mean"), best.Number("mc_error"));

        string[] markdown = SimulationTable.Write(lab.Out).Split('\n');
        Assert.Equal(@"a_b \& c/length=80", markdown[0].Split('|')[3].Trim());
        Assert.Equal($"**{figures}**", markdown[2].Split('|')[3].Trim());
        Assert.StartsWith(@"| \[x\]\|{\$y^2}\~\\λ\* 模 ", markdown[3]);

        lab.Write("out/table.csv", SimulationTable.Write(lab.Out, "mean_error", TableFormat.Csv));
        ResultRow[] csv = lab.Table("table");
        Assert.Equal(figures.Error, csv[0]["a_b & c/length=80 mc_error"]);
        Assert.Equal(["true", "false"], csv.Select(row => row["a_b & c/length=80 best"]));

        Assert.Contains("| keenan/order=1 ", SimulationTable.Write(lab.Out, "rejected05"));
        Assert.Contains("| right y(-1) ", SimulationTable.Write(lab.Out, "kept"));
        Assert.Contains("Seconds for one fit, over 20 replicates", SimulationTable.Write(lab.Out, "seconds"));
        Assert.Contains(
            "Did you mean 'curve_error'?",
            Assert.Throws<InputException>(() => SimulationTable.Write(lab.Out, "curve-error")).Message);
    }

    [Fact]
    public void Latex_compiles_alone_and_inside_a_paper_whatever_the_names()
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Assert.SkipUnless(folders.Any(folder => File.Exists(Path.Combine(folder, "pdflatex"))), "pdflatex is absent");
        lab.Run(Study);
        lab.Write("table.tex", SimulationTable.Write(lab.Out, format: TableFormat.Latex));
        lab.Write(
            "paper.tex",
            @"\documentclass{article}\begin{document}\input{table}\typeout{after the table}\end{document}");

        foreach (string name in new[] { "table", "paper" })
        {
            string arguments = $"-halt-on-error -draftmode {name}.tex";
            using Process latex = Process.Start(new ProcessStartInfo("pdflatex", arguments)
            {
                WorkingDirectory = lab.PathOf(""),
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            });
            latex.StandardInput.Close();
            string log = latex.StandardOutput.ReadToEnd();
            latex.WaitForExit();
            Assert.True(latex.ExitCode == 0, log);
            Assert.Equal(name == "paper", log.Contains("after the table"));
        }
    }

    [Fact]
    public void Results_with_nothing_to_tabulate_are_refused()
    {
        lab.Data(Lab.Arx(50).Y);
        lab.Run("data: {file: data.csv, target: y}\nmodels: {ar: {fitter: linear, order: 1}}");

        Assert.Contains(
            "Add a `backtest`", Assert.Throws<InputException>(() => SimulationTable.Write(lab.Out)).Message);
        Assert.Contains(
            "no results here", Assert.Throws<InputException>(() => SimulationTable.Write(lab.PathOf("x"))).Message);
    }
}
