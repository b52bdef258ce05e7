using System.Security.Cryptography;
using System.Text;
using ModelHost.Data;
using ModelHost.Plugins;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>All that a run's results depend on. Jobs are reused or merged only under one identity.</summary>
internal sealed class RunIdentity
{
    private readonly string[] lines;

    public RunIdentity(StudyPlan study)
    {
        PluginInfo[] used = [.. study.Choices.Select(choice => choice.Plugin).OfType<PluginInfo>().Distinct()];
        var hashes = used.Select(plugin => plugin.File)
            .DistinctBy(file => file.Path)
            .ToDictionary(file => file.Path, file => file.Sha256());
        Plugins = [.. used.Select(plugin => (plugin, hashes[plugin.File.Path]))];
        Forecasts = [.. study.Models.OfType<ImportPlan>().Select(model => model.Input).Distinct()];
        byte[] resolved = Encoding.UTF8.GetBytes(study.ToJson().ToJsonString());
        Type[] assemblies = [typeof(StudyPlan), typeof(DataFile), typeof(Place), typeof(Row), typeof(Term)];
        lines =
        [
            $"ModelHost itself\t{string.Join(' ', assemblies.Select(type => type.Module.ModuleVersionId))}",
            .. Plugins.Select(plugin => $"{plugin.Info}\t{plugin.Sha256}"),
            $"the data\t{study.Series.Input?.Sha256}",
            .. Forecasts.Select(file => $"the forecasts in {file.Path}\t{file.Sha256}"),
            $"the study\t{Convert.ToHexStringLower(SHA256.HashData(resolved))}",
        ];
    }

    /// <summary>The plugins that the study uses.</summary>
    public IReadOnlyList<(PluginInfo Info, string Sha256)> Plugins { get; }

    /// <summary>The files of forecasts made elsewhere, as the study names them.</summary>
    public IReadOnlyList<(string Path, string Sha256)> Forecasts { get; }

    /// <summary>Names what differs from an identity that was written earlier.</summary>
    public IReadOnlyList<string> ChangesSince(string earlier)
    {
        string[] old = earlier.Split('\n');
        return [.. lines.Except(old).Concat(old.Except(lines)).Select(line => line.Split('\t')[0]).Distinct()];
    }

    public override string ToString() => string.Join('\n', lines);
}
