using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>One model on one series, gathered from its jobs, and the rows that need all of them.</summary>
internal sealed class ModelOutcome(string series, string name, IReadOnlyList<string> targets)
{
    private const double NotableShare = 0.05;

    private readonly List<ModelMessage> messages = [];
    private readonly List<ForecastError> errors = [];
    private readonly List<ScoreFault> scoreFaults = [];
    private readonly Tally paths = new();
    private readonly Tally origins = new();

    public string Name => name;

    /// <summary>The first failure among its jobs.</summary>
    public string? Failure { get; private set; }

    /// <summary>Whether its fit to all rows, with the forecast from it, failed.</summary>
    public bool IsUnfitted { get; private set; }

    /// <summary>Whether the study takes its failure as a sign that the series cannot serve it.</summary>
    public bool IsExcused { get; set; }

    public IEnumerable<string> Messages => messages.Select(message => message.Text).Concat(Omissions()).Distinct();

    public List<FitSummary> Fits { get; } = [];

    public List<RowDeviances> Rows { get; } = [];

    public List<TruthScore> Truth { get; } = [];

    /// <summary>Null unless it came through a backtest.</summary>
    public Scorecard? Scores { get; private set; }

    public void Add(JobResult job, bool isFold)
    {
        IsUnfitted |= !isFold && job.Failure is not null;
        Failure ??= job.Failure;
        messages.AddRange(job.Messages);
        Fits.AddRange(job.Fits);
        Rows.AddRange(job.Rows);
        Truth.AddRange(job.Truth);
        errors.AddRange(job.Errors);
        scoreFaults.AddRange(job.ScoreFaults);
        paths.Add(job.Paths);
        origins.Add(job.Origins);
    }

    /// <summary>Sums up the backtest, and fails a model that it could not score at all.</summary>
    public void Score(Scoring scoring, ScoreScales scales)
    {
        if (errors.Count == 0)
        {
            string causes = string.Join("; ", OriginFindings().Select(finding => finding.Detail));
            Failure ??= $"the backtest has no forecast to score: {causes}";
        }

        Scores = Failure is null ? new Scorecard(scoring, scales, errors, scoreFaults) : null;
        if (Scores?.Faults.Any() == false && ForecastError.MeanLoss(errors, scoring.RankBy) is null)
        {
            string score = scoring.Scores[scoring.RankBy].Column;
            messages.Add(new ModelMessage($"it has no rank, since its forecasts lack the paths or limits for {score}"));
        }
    }

    public void Write(FileParts parts, StudyPlan study)
    {
        if (Scores is not null)
        {
            new ScoreRows(study, series, name, Scores).AddTo(parts);
        }

        foreach (Finding finding in PathFindings().Concat(OriginFindings()))
        {
            parts.AddRow(DiagnosticRow.Of(new RowKey(series, name, ""), finding));
        }

        for (int target = 0; target < targets.Count; target++)
        {
            parts.AddRow(FitOf(target));
        }
    }

    private ModelRow FitOf(int target)
    {
        IEnumerable<string?> texts =
        [
            Failure,
            .. messages.Where(message => (message.Target ?? target) == target).Select(message => message.Text),
            .. Omissions(),
            .. Scores?.Faults ?? [],
        ];
        FitSummary? fit = Fits.ElementAtOrDefault(target);
        return new ModelRow
        {
            Key = new RowKey(series, name, targets[target]),
            Status = Failure is not null && !IsExcused ? FitStatus.Failed
                : IsUnfitted ? FitStatus.Skipped
                : fit?.Converged == false ? FitStatus.Unconverged
                : FitStatus.Ok,
            Message = string.Join("; ", texts.OfType<string>().Distinct()),
            N = fit?.Count,
            Order = fit?.Order,
            Df = fit?.DegreesOfFreedom,
            ResidualVariance = fit?.ResidualVariance,
            R2 = fit?.RSquared,
            Aic = fit?.Aic,
            Bic = fit?.Bic,
            Gcv = fit?.Gcv,
            AicRegimes = fit?.AicOverRegimes,
        };
    }

    // Clamping and redrawing are routine. What was left out bears on the scores, so it counts as a message.
    // So does a forecast that would leave the range of the data, were its lags not held.
    private IEnumerable<string> Omissions() => PathFindings()
        .Where(finding => finding.Verdict == Tally.Exploded
            || (finding.Verdict == Tally.Held && finding.Value >= NotableShare * paths[Tally.Drawn]))
        .Concat(OriginFindings())
        .Select(finding => finding.Detail);

    private IEnumerable<Finding> PathFindings()
    {
        foreach ((string fate, long count) in paths.Counts.Where(count => count.Key != Tally.Drawn))
        {
            string what = fate switch
            {
                Tally.Exploded => "exploded and were left out",
                Tally.Held => "left the range of the data, and their lags were held to it",
                _ => $"were {fate}",
            };
            yield return new Finding(DiagnosticRow.Paths, fate, count, $"{count} of {paths[Tally.Drawn]} paths {what}");
        }
    }

    private IEnumerable<Finding> OriginFindings()
    {
        foreach ((string fate, long count) in origins.Counts)
        {
            string cause = fate == Tally.Exploded ? "every path exploded" : "a value was missing";
            yield return fate == Tally.Unseen
                ? new("forecasts", fate, count, $"{count} forecasts were left out, as they need a new category")
                : new(DiagnosticRow.Origins, fate, count, $"{count} origins were left out, as {cause}");
        }
    }
}
