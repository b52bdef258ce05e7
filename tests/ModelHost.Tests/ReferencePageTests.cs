using System.Reflection;
using System.Text.RegularExpressions;
using ModelHost.Documents;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Tests;

/// <summary>The manual's lists against the code.</summary>
public sealed class ReferencePageTests
{
    private static readonly Dictionary<string, string> Pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md")
        .Concat(Directory.GetFiles(Repository.PathOf(""), "*.md"))
        .ToDictionary(Path.GetFullPath, File.ReadAllText);

    [Fact]
    public void The_results_page_lists_exactly_the_tables_and_their_columns()
    {
        static string Definition(Type row)
        {
            Type writer = typeof(TableWriter<>).MakeGenericType(row);
            var table = (ITableRows)Activator.CreateInstance(writer, Array.CreateInstance(row, 0));
            string scores = row == typeof(ScoreRow) ? $",{string.Join(',', ScoreColumns.Fixed)}" : "";
            return $"{table.FileName}: {table.Header.TrimEnd()["series,model,variable,".Length..]}{scores}";
        }

        IEnumerable<string> listed = Regex.Matches(Page("docs/results.md"), @"(?m)^\| `([\w-]+\.csv)` \|.*\| (.*) \|$")
            .Select(row => $"{row.Groups[1]}: {Regex.Replace(row.Groups[2].Value, "[` ]", "")}");

        Assert.Equal(
            typeof(Row).Assembly.GetTypes().Where(type => type.IsDefined(typeof(TableAttribute)))
                .Select(Definition).Order(),
            listed.Order());
    }

    [Fact]
    public void Every_plugin_and_each_of_its_options_stand_together_on_some_page() => Assert.Empty(
        from plugin in Lab.Host.ListPlugins().Plugins
        from key in plugin.Options.Select(option => option.Key).Append(plugin.Name)
        where !Pages.Values.Any(page => Names(page, plugin.Name) && Names(page, key))
        select $"{plugin}: {key}");

    [Fact]
    public void Every_option_in_a_table_of_options_exists()
    {
        HashSet<string> known =
            [.. Lab.Host.ListPlugins().Plugins.SelectMany(plugin => plugin.Options).Select(o => o.Key), "on"];

        Assert.Empty(
            from page in Pages.Values
            from table in Regex.Matches(page, @"(?m)^\| option \|.*\n(\|.*\n)+")
            from row in table.Value.Split('\n').Where(line => line != "")
            from key in Regex.Matches(row.Split('|')[1], @"`(\w[\w-]*)`").Select(match => match.Groups[1].Value)
            where !known.Contains(key)
            select key);
    }

    [Theory]
    [InlineData("study-file.md", typeof(StudyFile))]
    [InlineData("study-file.md", typeof(ModelSection))]
    [InlineData("study-file.md", typeof(ForecastSection))]
    [InlineData("study-file.md", typeof(BacktestSection))]
    [InlineData("tuning-and-pools.md", typeof(PoolSection))]
    [InlineData("tuning-and-pools.md", typeof(TuneSection))]
    [InlineData("simulation.md", typeof(SimulateSection))]
    [InlineData("impulse-responses.md", typeof(ImpulseOptions))]
    [InlineData("data.md", typeof(ModelHost.Data.DataOptions))]
    public void Every_key_of_a_study_is_on_its_page(string page, Type section) =>
        Assert.All(Option.Of(section), option => Assert.True(Names(Page($"docs/{page}"), option.Key), option.Key));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in Pages
        from link in Regex.Matches(
            Regex.Replace(page.Value, "(?s)```.*?```|`[^`\n]*`|\n {4}[^\n]*", ""), @"\]\(([^)#:]*)(?:#([^)]*))?\)")
        let target = link.Groups[1].Value == ""
            ? page.Key
            : Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page.Key))
        where !Path.Exists(target) || (link.Groups[2].Success && !Anchors(Pages[target]).Contains(link.Groups[2].Value))
        select $"{Path.GetFileName(page.Key)}: {link.Value}");

    [Fact]
    public void The_readme_leads_to_every_page_and_names_every_plugin()
    {
        string readme = Page("README.md");

        Assert.All(
            Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
            page => Assert.Contains($"(docs/{Path.GetFileName(page)}", readme));
        Assert.All(Lab.Host.ListPlugins().Plugins, plugin => Assert.Contains($"`{plugin.Name}`", readme));
    }

    private static string Page(string path) => Pages[Path.GetFullPath(Repository.PathOf(path))];

    // In code, as in `knots`, `knots: 5` or `{knots: 5}`.
    private static bool Names(string page, string key) => Regex.IsMatch(page, $"[`{{]{Regex.Escape(key)}[`:]");

    private static IEnumerable<string> Anchors(string page) => Regex.Matches(page, "(?m)^#+ (.*)$")
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));
}
