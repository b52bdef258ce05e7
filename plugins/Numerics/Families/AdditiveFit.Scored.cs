namespace ModelHost.Numerics;

public abstract partial class AdditiveFit
{
    /// <summary>The fit of one target under a family, with every block dropped.</summary>
    internal static AdditiveFit Empty(
        IReadOnlyList<Block> blocks, LocalScoring scoring, bool intercept, FitContext context, int mostCurves)
    {
        WorkingData start = scoring.Start();
        var model = new AdditiveModel(blocks, start.Response, intercept, context)
        {
            RootWeights = start.RootWeights,
            MostCurves = mostCurves,
        };
        return new ScoredFit(scoring, Empty([model], [start.Response])[0], start);
    }

    /// <summary>
    /// A fit under a family: local scoring around a weighted fit of the working response, which is all that the engine
    /// sees. Searches compare the likelihoods of such fits, and smoothness is chosen on the working data.
    /// </summary>
    private sealed class ScoredFit : AdditiveFit
    {
        // The smoothness is chosen again for this many rounds, and then stays so that they can end.
        private const int ChoosingRounds = 6;

        private readonly LocalScoring scoring;
        private readonly AdditiveFit working;
        private readonly WorkingData data;

        // Where the rounds end. A fit that is only a step on the way to another is never taken there.
        private readonly Lazy<Scored<AdditiveFit>> rest;
        private readonly bool isScreened;

        public ScoredFit(LocalScoring scoring, AdditiveFit working, WorkingData data, bool isScreened = false)
            : base(working.Model)
        {
            (this.scoring, this.working, this.data, this.isScreened) = (scoring, working, data, isScreened);
            rest = new(() => Iterate(working, ScoringPrecision.Searching, (fit, _) => fit));
        }

        private ScoredFit(LocalScoring scoring, Scored<AdditiveFit> scored)
            : this(scoring, scored.Fit, scored.Data) => rest = new(scored);

        public override ReadOnlyMemory<double> Response => working.Response;

        public override IReadOnlyList<Setting> Settings => working.Settings;

        public override double ResidualSumOfSquares => Likelihood.AsSumOfSquares(
            isScreened ? data.DevianceOf(working.ResidualSumOfSquares) : rest.Value.Point.Deviance, Response.Length);

        public override double DegreesOfFreedom => working.DegreesOfFreedom;

        public override double Intercept => working.Intercept + Vectors.Sum(Levels);

        internal override AdditiveFit Working => working;

        private protected override bool IsAtRest => rest.Value.Converged && working.IsAtRest;

        // The engine centres a curve on its weighted mean. These are the plain means that it is left with.
        private double[] Levels => field ??= [.. Blocks.Select((block, j) =>
            Model.HasIntercept && Settings[j].Shape == Shape.Curve && block.Multiplier.IsEmpty && !block.IsInteraction
                ? Vectors.Mean(working.Effect(j))
                : 0)];

        public override AdditiveFit With(int block, Setting setting) => Settle(working.With(block, setting));

        public override AdditiveFit Replace(int block, Block replacement) =>
            Settle(working.Replace(block, replacement));

        public override double DegreesOfFreedomOf(int block) => working.DegreesOfFreedomOf(block);

        public override SmoothingParameter? SmoothingOf(int block) => working.SmoothingOf(block);

        public override double Slope(int block) => working.Slope(block);

        public override Curve Curve(int block) => working.Curve(block).Affine(1, -Levels[block], 0);

        public override double[] Residuals() => working.Residuals();

        public override PenalizedCovariance Covariance() =>
            working.Covariance().WithVariance(scoring.ErrorVariance(data, DegreesOfFreedom));

        internal override AdditiveFit With(Setting[] settings, bool screening) => screening
            ? new ScoredFit(scoring, working.With(settings, screening), data, isScreened: true)
            : Settle(working.With(settings, screening));

        internal override Block? Placed(int block) => working.Placed(block);

        internal override Interaction InteractionOf(int block) => working.InteractionOf(block);

        private protected override Curve? SmoothersErrors(int block) => working.SmoothersErrors(block);

        private protected override Trial BestTrial(int block)
        {
            (AdditiveFit fit, WorkingData at, ScoringPoint point, _) = rest.Value;
            Trial best = fit.BestTrial(block);
            double deviance = point.Deviance + at.MeanWeight * (best.ResidualSumOfSquares - fit.ResidualSumOfSquares);
            return best with { ResidualSumOfSquares = Likelihood.AsSumOfSquares(deviance, Response.Length) };
        }

        private protected override AdditiveFit Tune(int[] blocks, SmoothingCriterion criterion, int[]? free) =>
            new ScoredFit(scoring, Iterate(
                working,
                ScoringPrecision.Searching,
                (fit, round) => round < ChoosingRounds ? fit.Tune(blocks, criterion, free) : fit));

        private protected override AdditiveFit Refit(AdditiveModel model, ReadOnlyMemory<double> response) =>
            new ScoredFit(scoring, working.Refit(model, response), data);

        private protected override AdditiveFit Polish()
        {
            WorkingData next = scoring.WorkingAt(rest.Value.Point);
            var start = new ScoredFit(scoring, rest.Value.Fit.For(next.Response, next.RootWeights), next);
            return new ScoredFit(
                scoring, start.Iterate(start.working, ScoringPrecision.Reporting, (fit, _) => fit.Polish()));
        }

        private ScoredFit Settle(AdditiveFit changed) =>
            new(scoring, Iterate(changed, ScoringPrecision.Searching, (fit, _) => fit));

        // The first round takes a fit to this one's own working data.
        private Scored<AdditiveFit> Iterate(
            AdditiveFit fit, ScoringPrecision precision, Func<AdditiveFit, int, AdditiveFit> improve) =>
            scoring.Iterate(data, precision, (next, round) =>
            {
                fit = improve(round == 0 ? fit : fit.For(next.Response, next.RootWeights), round);
                return (fit, fit.Residuals());
            });
    }
}
