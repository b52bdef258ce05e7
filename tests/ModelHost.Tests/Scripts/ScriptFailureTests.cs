using System.Diagnostics;
using System.Globalization;
using ModelHost.Plugins.Scripts;

namespace ModelHost.Tests.Scripts;

public sealed class ScriptFailureTests : IDisposable
{
    private const string Study = ScriptLab.Data + """
        models:
          bad: {fitter: bad, order: 1}
          good: {fitter: linear, order: 1}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("bad.R", "g <- function() {\n  stop('no way')\n}\nfit <- function(x, y) g()", "bad.R:3: no way")]
    [InlineData("bad.R", "\nfit <- function(x, y) lm(nope ~ x1, x)", "bad.R:3: object 'nope' not found")]
    [InlineData("bad.R", "fit <- function(x, y) 1\nlibrary(nosuch)", "bad.R:3: there is no package called")]
    [InlineData("bad.R", "fit <- function(x, y) {\n  1 + )\n}", "bad.R:3: unexpected ')'")]
    [InlineData("bad.R", "fit <- function(x, y) quit(status = 7)", "bad.R: R crashed or quit, with exit code 7")]
    [InlineData("bad.R", "fit <- function(x, y, k) 1", "the argument `k` needs a default")]
    [InlineData("bad.R", "fit <- function(x, y) 1\npredict <- function(m, x) x$x1 * NA", "returned no number for x")]
    [InlineData("bad.py", "def fit(x, y):\n    return 1 / 0", "bad.py:3: ZeroDivisionError: division by zero")]
    [InlineData("bad.py", "import nosuch\ndef fit(x, y): 1", "bad.py:2: ModuleNotFoundError: No module named 'nosuch'")]
    [InlineData("bad.py", "def fit(x, y)", "bad.py:2: SyntaxError")]
    [InlineData("bad.py", "import os\ndef fit(x, y): os._exit(7)", "bad.py: Python crashed or quit, with exit code 7")]
    [InlineData("bad.py", "def train(x, y): pass", "it must define a function `fit(x, y)`")]
    [InlineData("bad.py", "def fit(x, y): return 1\ndef predict(m, x): return [1]", "returned 1 values for 119 rows")]
    public void A_fault_is_named_and_fails_its_own_model_only(string file, string code, string expected)
    {
        lab.Script("fitter", file, code);

        lab.Run(Study);

        Assert.Equal(["failed", "ok"], lab.Table("models").Select(row => row["status"]));
        Assert.Contains(expected, lab.Table("models")[0]["message"]);
    }

    [Theory]
    [InlineData("pid.R", """
        smooth <- function(x, y, hangs = FALSE) {
          cat(paste0(Sys.getpid(), "\n"), file = "pids", append = TRUE)
          while (hangs) Sys.sleep(1)
          fitted(lm(y ~ x))
        }
        """)]
    [InlineData("pid.py", """
        import os, time, numpy as np
        def smooth(x, y, hangs=False):
            with open("pids", "a") as file: print(os.getpid(), file=file)
            while hangs: time.sleep(1)
            return np.polyval(np.polyfit(x, y, 1), x)
        """)]
    public void No_interpreter_outlives_a_run_even_if_it_hangs(string file, string code)
    {
        lab.Script("smoother", file, code);

        lab.Run(ScriptLab.Data + """
            models:
              first: {fitter: backfitting, smoother: pid, order: 1}
              slow: {fitter: backfitting, smoother: {use: pid, hangs: true}, order: 1, time-limit: 0.5}
              last: {fitter: backfitting, smoother: pid, order: 1}
            """, threads: 1);

        Assert.Equal(["ok", "failed", "ok"], lab.Table("models").Select(row => row["status"]));
        Assert.Contains("time-limit", lab.Table("models")[1]["message"]);
        string[] started = [.. File.ReadLines(lab.PathOf("pids")).Distinct()];
        Assert.Equal(2, started.Length);
        Assert.All(started, id => Assert.True(HasEnded(int.Parse(id, CultureInfo.InvariantCulture))));
    }

    [Fact]
    public void Starting_the_plugins_names_a_missing_package_which_reading_the_study_does_not_meet()
    {
        lab.Script("fitter", "bad.py", "open('ran', 'w')\nimport nosuch\ndef fit(x, y): pass");

        Study study = lab.Read(Study);

        Assert.False(File.Exists(lab.PathOf("ran")));
        Assert.Contains("No module named 'nosuch'", Assert.Throws<InputException>(study.StartPlugins).Message);
    }

    [Fact]
    public void A_missing_interpreter_is_named_with_the_way_out()
    {
        ScriptLanguage absent = ScriptLanguage.R with { Programs = ["no-such-rscript"], Variable = "UNSET" };

        Assert.Equal(
            "`no-such-rscript` is not on the PATH. Install R, or set UNSET to the path of its "
            + "`no-such-rscript`",
            Assert.Throws<ModelException>(absent.FindInterpreter).Message);
    }

    [Fact]
    public void Listing_needs_no_interpreter_and_passes_over_scripts_that_are_no_plugins()
    {
        lab.Write("analysis.R", "stop('not a plugin')");
        lab.Write("own.py", "#!/usr/bin/env python3\r\n# modelhost: fitter own\r\n# What it is.\r\nnot Python at all");
        lab.Write("odd.R", "# modelhost: forecaster odd");

        PluginList found = Lab.Host.ListPluginsAt(lab.PathOf(""));

        Assert.Equal("What it is.", Assert.Single(found.Plugins).Description);
        Assert.Contains("odd.R:1: a script's first line must be", $"{Assert.Single(found.Faults)}");
    }

    [Theory]
    [InlineData("variance", "r", false, "A variance must be in C#")]
    [InlineData("fitter", "julia", false, "Write csharp, r or python")]
    [InlineData("fitter", "python", true, "only a C# plugin can be a project")]
    public void A_script_that_cannot_be_is_not_written(string kind, string language, bool asProject, string expected)
    {
        var options = new NewPluginOptions { Folder = lab.PathOf(""), Language = language, AsProject = asProject };

        var refusal = Assert.Throws<InputException>(() => Lab.Host.CreatePlugin(kind, "a", options));

        Assert.Contains(expected, refusal.Message);
        Assert.Empty(Directory.GetFileSystemEntries(lab.PathOf("")));
    }

    // A killed process whose parent died with it stays listed, with no memory, until the system collects it.
    private static bool HasEnded(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.WorkingSet64 == 0;
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            return true;
        }
    }
}
