namespace ModelHost.Evaluation;

/// <summary>
/// The first stage of Kilian's (1998) bootstrap after bootstrap. A fit understates both its persistence and its noise,
/// and a fit to the series that it generates does so again. This measures how much, and removes that from either.
/// </summary>
internal sealed class BiasCorrection
{
    private readonly FitUncertainty[] spent;
    private readonly LinearApproximation? linear;
    private readonly double[][]? changes;

    /// <param name="training">The fit to the data.</param>
    /// <param name="refit">Fits the model again to series that a member generates.</param>
    /// <param name="workers">Threads for the fit's cross-validation.</param>
    public BiasCorrection(Training training, Func<Member, IEnumerable<LinearApproximation>> refit, Workers workers)
    {
        Member member = training.Members[0];
        spent = training.Fitter!.Assess(training.Fit!, member.Transforms, workers);
        linear = LinearApproximation.Of(training);
        LinearApproximation[] again = linear is null ? [] : [.. refit(member).Where(linear.IsLike)];
        changes = again.Length == 0 ? null :
        [
            .. linear!.Slopes.Select((slopes, target) =>
                slopes.Select((slope, lag) => slope - again.Average(one => one.Slopes[target][lag])).ToArray()),
        ];
    }

    /// <summary>The member of a fit, to the data or to a generated series, with the bias removed.</summary>
    public Member Apply(Training training)
    {
        Member member = training.Members[0].Inflated(spent);
        return changes is not null && LinearApproximation.Of(training) is { } own && own.IsLike(linear!)
            ? member with { Correction = own.Moving(changes) }
            : member;
    }
}
