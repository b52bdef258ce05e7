using System.Globalization;
using System.Xml.Linq;

namespace ModelHost.Reports.Tests;

public sealed class ReportTests
{
    [Fact]
    public void Every_kind_of_plot_is_in_the_page_and_in_a_file()
    {
        using MadeUpRun run = FullRun.Of(["ar", "additive"]);
        string html = run.Draw();

        Assert.Equal(
            [
                "backtest", "coefficient", "delays", "error", "forecast", "link", "local", "relative", "residuals",
                "response", "scale", "selection", "series", "term", "weights",
            ],
            run.Plots.Select(file => Path.GetFileName(file).Split('-')[0]).Distinct().Order());
        Assert.All(run.Plots, file => Assert.Contains(File.ReadAllText(file), html));
    }

    [Fact]
    public void Any_table_may_be_absent()
    {
        using MadeUpRun run = FullRun.Of(["ar", "additive"]);
        string whole = run.Draw();

        Assert.All(run.Tables, table =>
        {
            string html = run.Draw(without: table);
            Assert.NotEqual(whole, html);
            Assert.DoesNotContain("NaN", html);
        });
    }

    [Fact]
    public void A_section_with_nothing_to_show_is_left_out()
    {
        using var run = new MadeUpRun();
        run.Test(run.Key(""), "keenan", "linearity", 1.2, 0.3);

        IEnumerable<string> sections = run.Draw().Split("<h2 id=\"").Skip(1).Select(part => part.Split('"')[0]);

        Assert.Equal(["findings", "tests", "study"], sections);
    }

    [Fact]
    public void Awkward_names_give_safe_files_of_valid_svg()
    {
        using MadeUpRun run = FullRun.Of(FullRun.AwkwardNames, "<script>");
        string html = run.Draw();

        Assert.DoesNotContain("<script", html);
        Assert.Contains("<code>=1+1</code>", html);
        Assert.Equal([run.Folder], Directory.GetFileSystemEntries(Path.GetDirectoryName(run.Folder)));
        Assert.Equal(html.Split("<figure").Length - 1, run.Plots.Length);
        Assert.All(run.Plots, file => Assert.Matches(@"^[a-z][a-z0-9_-]{1,110}\.svg$", Path.GetFileName(file)));
        Assert.All(run.Plots, file => Assert.Equal("svg", XElement.Load(file).Name.LocalName));
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_locale_changes_nothing(string locale)
    {
        using MadeUpRun run = FullRun.Of(["AR", "ADDITIVE"], scale: 1e5);
        string expected = run.Draw();

        CultureInfo original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            Assert.Equal(expected, run.Draw());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-200)]
    [InlineData(1e150)]
    public void Extreme_values_are_drawn_inside_the_charts(double scale)
    {
        using MadeUpRun run = FullRun.Of(["ar", "additive"], scale: scale);

        Assert.DoesNotMatch(@"NaN|Infinity|[ML]-|[ML]\d{4}", run.Draw());
    }

    [Fact]
    public void Many_models_make_a_small_page_that_still_ranks_them_all()
    {
        string[] models = [.. Enumerable.Range(0, 144).Select(i => $"all/f{i / 36}/s{i / 9 % 4}/{i % 9}")];
        using MadeUpRun run = FullRun.Of(models);
        string html = run.Draw();

        Assert.InRange(html.Length, 0, 400_000);
        Assert.All(models, model => Assert.Contains($"<code>{model}</code>", html));
        Assert.Contains($"<h3><code>{models[0]}</code>", html);
        Assert.Contains($"<h3><code>{models[^1]}</code>", html);
    }

    [Fact]
    public void A_long_series_makes_a_small_page()
    {
        using MadeUpRun run = FullRun.Of(["ar"], rows: 40_000);

        Assert.InRange(run.Draw().Length, 0, 150_000);
    }

    [Fact]
    public void It_stops_when_cancelled()
    {
        using MadeUpRun run = FullRun.Of(["ar"]);
        run.Draw();

        Assert.Throws<OperationCanceledException>(() => Report.Write(run.Folder, new CancellationToken(true)));
    }
}
