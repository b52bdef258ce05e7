using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Auto;

/// <summary>A model that might suit the data.</summary>
/// <param name="Name">Its name in the study.</param>
/// <param name="Role">What it must do to be pooled.</param>
/// <param name="About">A few words for its comment.</param>
/// <param name="Model">The model as a study gives it.</param>
internal sealed record CandidateModel(string Name, PoolRole Role, string About, string Model)
{
    public bool IsLinear => Role is PoolRole.Anchor or PoolRole.Linear;
}

/// <summary>The entries of candidates.yaml that suit the data, with their blanks filled in.</summary>
internal sealed class CandidateList(DataProfile profile)
{
    // A state for each row of a longer season is slow to fit and poorly determined, so its means are removed instead.
    private const int LongestShortPeriod = 60;

    // Fewer rows cannot tell growth that will last from the first part of an S.
    private const int LeastRowsForLogs = 30;

    private readonly CandidatesFile file = CandidatesFile.Read();

    /// <summary>The transforms of the tested series, as a study gives them.</summary>
    public string Transform => Transforms(file.Transform, profile.Logs ? Possible(DataScale.Log) : DataScale.Original);

    public IEnumerable<string> Tests =>
        file.Tests.Where(entry => entry.Suits(profile)).Select(entry => Fill(entry.Test));

    public IEnumerable<CandidateModel> Models =>
        from entry in file.Models
        where entry.Suits(profile)
        from scale in entry.Scales.Select(Possible).Distinct().Where(Suits).DefaultIfEmpty(DataScale.Original)
        select new CandidateModel(
            scale == DataScale.Original ? entry.Name : $"{entry.Name}-{Option.KeyOf($"{scale}")}",
            entry.Role,
            entry.About,
            $"{{{Fill(entry.Keys)}, transform: {Transforms(entry.Transform, scale)}}}");

    private bool HasLongSeason => profile.Period > LongestShortPeriod;

    private DataScale Possible(DataScale scale) => scale == DataScale.Log && profile.HasZeros ? DataScale.Sqrt : scale;

    private bool Suits(DataScale scale) => profile.Logs && (scale != DataScale.Log || profile.Rows >= LeastRowsForLogs);

    private string Fill(string text)
    {
        (string Blank, int Value)[] numbers =
        [
            ("$period", profile.Period),
            ("$short-period", HasLongSeason ? 1 : profile.Period),
            ("$order", profile.Order),
            ("$few-lags", profile.FewLags),
        ];
        return numbers.Aggregate(text, (filled, one) =>
            filled.Replace(one.Blank, Phrase.Of($"{one.Value}"), StringComparison.Ordinal));
    }

    private string Transforms(IEnumerable<string> blanks, DataScale scale)
    {
        const string Deseason = "{use: deseason, period: $period}";
        IEnumerable<string?> steps = blanks.Select(blank => blank switch
        {
            "$scale" =>
                scale switch { DataScale.Sqrt => "{use: box-cox, lambda: 0.5}", DataScale.Log => "log", _ => null },
            "$deseason" => profile.Period > 1 ? Deseason : null,
            "$deseason-long" => HasLongSeason ? Deseason : null,
            "$diff" => profile.Differences ? "diff" : null,
            _ => blank,
        });
        return steps.OfType<string>().Select(Fill).ToArray() switch
        {
            [] => "none",
            [string only] => only,
            var several => $"[{string.Join(", ", several)}]",
        };
    }
}
