using ModelHost.Abstractions;

[Fitter("old-fitter", "A smooth curve of the model's first term.")]
public sealed class OldFitter : IFitter
{
    public FittedModel Fit(Design design, FitContext context)
    {
        Term term = design.Specification.AllTerms[0];
        Sample sample = Sample.Complete(design.Data, [term]);
        Scatterplot plot = context.Smoother.Prepare(sample.Column(term).Span);

        Candidate[] fits =
        [
            .. Enumerable.Range(0, design.Data.TargetCount).Select(target => context.Smoother.Levels
                .Select(level => Smooth(plot, sample.Response(target).ToArray(), level))
                .MinBy(fit => context.Selector.Score(sample.Count, fit.Errors.Sum(e => e * e), fit.Df))!),
        ];

        return new FittedModel(
            new OldFitterPredictor(term, [.. fits.Select(fit => plot.Interpolate(fit.Fitted))]),
            new Residuals(sample, [.. fits.Select(fit => fit.Errors.AsMemory())]),
            () => [.. fits.Select(fit => new Equation
            {
                DegreesOfFreedom = fit.Df,
                Terms =
                [
                    new TermSummary(term.Name, TermForm.Smooth, fit.Df - 1),
                    .. design.Specification.AllTerms.Skip(1).Select(t => new TermSummary(t.Name, TermForm.Dropped, 0)),
                ],
            })]);
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<OldFitterPredictor>();

    private static Candidate Smooth(Scatterplot plot, double[] y, double level)
    {
        double[] fitted = new double[y.Length];
        plot.Smooth(y, level, fitted);
        double[] errors = [.. y.Zip(fitted, (value, fit) => value - fit)];
        return new Candidate(fitted, errors, plot.DegreesOfFreedom(y, level));
    }

    private sealed record Candidate(double[] Fitted, double[] Errors, double Df);
}

// The host saves the public properties as JSON.
public sealed record OldFitterPredictor(Term Term, IReadOnlyList<Curve> Curves) : IPredictor
{
    public void Predict(Histories histories, int target, Span<double> means) =>
        histories.Evaluate(Curves[target], Term.Evaluate(histories).Span, means);
}
