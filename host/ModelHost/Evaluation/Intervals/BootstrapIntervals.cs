using ModelHost.Data;
using ModelHost.Studies;
using ModelHost.Tables;
using ModelHost.Transforms;

namespace ModelHost.Evaluation;

/// <summary>
/// <c>intervals: bootstrap</c>. The model is fitted again to series that it generates, and each refit forecasts from
/// the real past (Pascual, Romo and Ruiz 2004), with the estimates' bias removed (Clements and Taylor 2001).
/// </summary>
/// <param name="trainer">What made the fit.</param>
/// <param name="training">The fit.</param>
internal sealed class BootstrapIntervals(Trainer trainer, Training training)
{
    private const int Replicates = 100;

    // A refit draws few paths, so it need not keep, or save, every shock of a long series.
    private const int KeptShocks = 500;

    // The series has been found long enough, and a backtest's window may be shorter.
    private readonly FitPlan plan = training.Plan!.Repeating(training.Fit!) with { LeastRows = null };
    private readonly Member member = training.Members[0];
    private readonly TimeSeries fitted = trainer.Series.From(training.Members[0].Start, training.Data!.Length);

    private RandomSource Random =>
        RandomStreams.For(trainer.Seed, fitted, plan.Name, "refits", origin: fitted.Observed - 1);

    /// <summary>The fit with its refits.</summary>
    /// <exception cref="ModelException">Too many of them failed.</exception>
    public Training Add()
    {
        try
        {
            Refits<Member> refits = member.Steps.Count > 0 ? RefitSteps() : Refit();
            return training with
            {
                Messages = [.. training.Messages, .. refits.Notes("its intervals")],
                Members = [member.Steps.Count > 0 ? WithSteps(refits) : member with { Replicates = refits.Results }],
                Candidates =
                [
                    .. training.Candidates,
                    new Candidate(ChoiceRow.Intervals, "refitted", Chosen: true) { Score = refits.Results.Count },
                ],
            };
        }
        catch (Exception fault) when (fault is ModelException or MissingValueException)
        {
            throw new ModelException(
                $"`intervals: bootstrap` failed: {fault.Message}. `intervals: adjusted` generates no series", fault);
        }
    }

    // A few paths that are mirrored about their skeleton would put too much of their weight on it.
    private static Member Lean(Member refit)
    {
        Member lean = refit.WithShocks((all, _) => all[^Math.Min(KeptShocks, all.Length)..]);
        return lean.Law == ShockLaw.Symmetric ? lean with { Law = ShockLaw.ZeroMean } : lean;
    }

    private Refits<Member> Refit()
    {
        var resampler = new Resampler(fitted, trainer.Seed, trainer.Workers);
        BiasCorrection correction = resampler.Correction(plan, training, Replicates, Random);
        return resampler.Run(
            correction.Apply(training), Replicates, Random, again => Lean(correction.Apply(again.Train(plan, ..))));
    }

    // Only the one-step fit can generate series, and refits to those would forecast as its iteration does. So a direct
    // model takes from its refits just their scatter about their own mean, on the scale that it was fitted on.
    private Refits<Member> RefitSteps()
    {
        Member source = member with
        {
            Transforms = new TransformChain([]),
            Magnitudes = [.. member.Magnitudes.Select(magnitude => Math.Max(1, magnitude))],
        };
        return new Resampler(fitted with { Data = training.Data! }, trainer.Seed, trainer.Workers).Run(
            source,
            Replicates,
            Random,
            again => (again with { Horizon = member.Steps.Count }).Train(plan with { Transforms = [] }, ..).Members[0]);
    }

    private Member WithSteps(Refits<Member> refits) => member with
    {
        Steps =
        [
            .. member.Steps.Select((step, index) => step with
            {
                Replicates = [.. refits.Results.Select(refit => refit.Steps[index].WithShocks((all, _) => all[..1]))],
            }),
        ],
    };
}
