using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Which model wins, and by how much.</summary>
internal static class BestModel
{
    // A Bayes factor under about three.
    private const double SlightBicGap = 2;

    public static IEnumerable<Markup> Say(RunResults results)
    {
        if (results.Ranking is { Ranked: [], Rows: [_, ..] })
        {
            return [$"No model could be ranked, so none is known to be better than another."];
        }

        // The winners of a simulation have been named already.
        if (results.Ranking.Ranked is not [RankingRow best, ..] ranked
            || (results.Ranking.IsByTruth && results.Simulation.Leads.Count > 0))
        {
            return [];
        }

        List<string> winners = [.. ranked.Where(row => IsTied(row, best)).Select(row => row.Model)];
        RankingRow? next = ranked.Find(row => !IsTied(row, best));
        (string verb, string noun) = results.Ranking.IsByForecasts ? ("forecasts", "forecasts") : ("fits", "fit");
        Markup subject = ranked.Count == 1 ? $"{Name(best.Model)} is the only model{Ranked(results)}"
            : winners.Count == 1 ? $"{Name(best.Model)} {verb} best of the {Count(ranked.Count, "model")}"
            : (Markup)$"{Names(winners)} tie for the best {noun}";
        return results.Ranking.IsByForecasts ? [ByForecasts(results, subject, best, next), .. TrueFuture(results)]
            : results.Ranking.IsByTruth ? [ByTruth(results, subject, best, next)]
            : [ByFit(results, subject, best, next)];
    }

    private static Markup ByTruth(RunResults results, Markup subject, RankingRow best, RankingRow? next)
    {
        Markup sentence = $"{subject}, with a {MeasureNames.SpellOut(best.Criterion)} of {Number(best.Value, 3)}.";
        if (next is not null)
        {
            sentence.Add($" Next comes {Name(next.Model)}, at {Number(next.Value, 3)}.");
            sentence.Add(results.Run.HasManySeries ? new Markup() : $" Add replicates to tell a lead from chance.");
        }

        return sentence;
    }

    private static Markup ByForecasts(RunResults results, Markup subject, RankingRow best, RankingRow? next)
    {
        RankingRow? baseline = results.Ranking.Of(results.Run.Baseline);
        string brief = MeasureNames.Abbreviate(best.Criterion);
        string score = MeasureNames.SpellOut(best.Criterion) + (brief == best.Criterion ? "" : $" ({brief})");
        Markup sentence = $"{subject}, with a {score} of {Number(best.Value, 3)}";
        sentence.Add($"{Scope(results, best.Model)}.");
        if (baseline is not null && !IsTied(baseline, best))
        {
            string gain = best.Relative is null ? Number(baseline.Value - best.Value, 3) : Percent(1 - best.Relative);
            sentence.Add($" That is {gain} less than the baseline, {Name(baseline.Model)}.");
        }
        else if (baseline is not null && next is not null)
        {
            sentence.Add($" No model beats the baseline, which is {Name(baseline.Model)}.");
        }

        if (next is not null && next != baseline)
        {
            sentence.Add($" Next comes {Name(next.Model)}, at {Number(next.Value, 3)}.");
        }

        return sentence;
    }

    private static IEnumerable<Markup> TrueFuture(RunResults results)
    {
        if (results.Run.Known.Count > 0)
        {
            Markup sentence = $"The backtest gave the models the true future of {Names([.. results.Run.Known])}.";
            sentence.Add($" Where that must itself be forecast, a model that uses it will do worse than it did here.");
            yield return sentence;
        }
    }

    private static Markup ByFit(RunResults results, Markup subject, RankingRow best, RankingRow? next)
    {
        string criterion = results.Run.HasManySeries ? "mean BIC" : "BIC";
        Markup sentence = $"{subject}, with a {criterion} of {Number(best.Value)}";
        if (next is not null)
        {
            sentence.Add($" against {Number(next.Value)} for the next, {Name(next.Model)}");
            if (!results.Run.HasManySeries && next.Value - best.Value < SlightBicGap)
            {
                sentence.Add($", a gap too small to choose by");
            }
        }

        sentence.Add($". There is no backtest, so the forecasts are untested.");
        return sentence;
    }

    private static string Ranked(RunResults results) => results.Run.Models.Count > 1 ? " that could be ranked" : "";

    private static string Scope(RunResults results, string model)
    {
        if (results.Scores.FindLast(row => row.Model == model) is not ScoreRow last)
        {
            return "";
        }

        string steps = last.Step == 1 ? " one step ahead" : $" over steps 1 to {last.Step}";
        return results.Run.HasManySeries ? $"{steps}, averaged over the series" : steps;
    }

    private static bool IsTied(RankingRow row, RankingRow best) => row.Rank == best.Rank || row.Value == best.Value;
}
