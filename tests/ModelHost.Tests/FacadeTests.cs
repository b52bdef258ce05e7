using System.Text;

namespace ModelHost.Tests;

/// <summary>What the commands do, through the public calls that they are made of.</summary>
public sealed class FacadeTests : IDisposable
{
    private readonly Lab lab = new();

    [Fact]
    public void A_data_file_is_read_by_its_keys_and_written_as_plain_CSV()
    {
        List<string> log = [];
        SeriesFile file = SeriesFile.Read(
            lab.Write("data.txt", "a;b;y;site\n2001;1;1,5;x\n2001;2;2,5;x\n2001;3;3,5;x\n"),
            new SeriesFileOptions { DataKeys = new Dictionary<string, string> { ["time"] = "none" }, Log = log.Add });
        using var output = new MemoryStream();
        file.WriteCsv(output);

        Assert.StartsWith("time,a,b,y\n1,2001,1,1.5\n", Encoding.UTF8.GetString(output.ToArray()));
        Assert.Contains("note: columns without numbers are not shown: 'site'", log);
    }

    [Theory]
    [InlineData("tme", "t", "Did you mean 'time'?")]
    [InlineData("time", "when", "--time: ")]
    public void A_data_key_at_fault_is_named(string key, string value, string message)
    {
        string path = lab.Data(Lab.Arx(60).Y);
        KeyValuePair<string, string>[] keys = [new(key, value)];

        Assert.Contains(message, Refusal(() => SeriesFile.Read(path, new() { DataKeys = keys })));
        Assert.Contains(message, Refusal(() => Lab.Host.Auto(path, new() { DataKeys = keys, Folder = lab.Out })));
    }

    [Fact]
    public void A_created_plugin_is_listed_with_its_options_and_passes_its_checks()
    {
        string folder = lab.PathOf("");
        NewPlugin created = Lab.Host.CreatePlugin("selector", "MyRule", new NewPluginOptions { Folder = folder });

        PluginDescription plugin = Assert.Single(Lab.Host.ListPlugins(folder).Plugins, one => !one.IsBuiltIn);
        Assert.Equal(("selector", created.Name, created.Path), (plugin.Kind, plugin.Name, plugin.Path));
        Assert.Contains("default", plugin.Options[0].Values);
        Assert.All(plugin.Check(), check => Assert.Empty(check.Detail));
        Assert.Contains("\"my-rule\"", Lab.Host.Schema(folder));
        Assert.Contains("Did you mean 'selector'?", Refusal(() => Lab.Host.CreatePlugin("selecter", "Other")));
    }

    [Fact]
    public void An_unfinished_run_is_discarded_once()
    {
        lab.Data(Lab.Arx(60).Y);
        Study study = lab.Read("data: {file: data.csv, target: y}\nmodels: {ar: {fitter: linear, order: 1}}");
        Assert.Contains("no run has used this folder", Refusal(() => UnfinishedRun.Discard(lab.Out)));

        study.RunShard(1, 2, new RunOptions { Folder = lab.Out });

        Assert.True(UnfinishedRun.Discard(lab.Out));
        Assert.False(UnfinishedRun.Discard(lab.Out));
    }

    public void Dispose() => lab.Dispose();

    private static string Refusal(Func<object> call) => Assert.Throws<InputException>(call).Message;
}
