using ModelHost.Plugins;

namespace ModelHost.Auto;

/// <summary>Everything that was decided about a study.</summary>
/// <param name="Profile">What the data are like.</param>
/// <param name="Transform">The transforms of the tested series.</param>
/// <param name="Tests">Each test, with the reason if it cannot run.</param>
/// <param name="Results">How each candidate fared.</param>
/// <param name="Members">The candidates that are pooled.</param>
internal sealed record StudyProposal(
    DataProfile Profile,
    string Transform,
    IReadOnlyList<(string Test, string? Fault)> Tests,
    IReadOnlyList<RehearsalResult> Results,
    IReadOnlyList<CandidateModel> Members)
{
    public string MemberNames => string.Join(", ", Members.Select(member => member.Name));

    public static StudyProposal For(AutoData data, PluginCatalog catalog, Workers workers)
    {
        var profile = DataProfile.Of(data);
        var candidates = new CandidateList(profile);
        var rehearsal = new Rehearsal(data, catalog, workers);
        IReadOnlyList<RehearsalResult> results = rehearsal.Score([.. candidates.Models]);
        return new StudyProposal(
            profile,
            candidates.Transform,
            [.. candidates.Tests.Select(test => (test, rehearsal.FaultOfTest(test, candidates.Transform)))],
            results,
            PoolSelection.Choose(results, rehearsal.Origins));
    }
}
