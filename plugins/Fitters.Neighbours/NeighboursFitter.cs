namespace ModelHost.Fitters.Neighbours;

/// <summary>Predicts from what followed the nearest histories: by their mean, or by Sugihara's S-map.</summary>
[Fitter("neighbours", "The mean of the k nearest histories, or a local line (the S-map), tuned by leaving rows out.")]
public sealed class NeighboursFitter(NeighboursOptions options) : IFitter, IIgnoresKeys
{
    // A row has no part in its own residual, so the only thing fitted to the residuals is the choice of k or theta.
    private const double DegreesOfFreedom = 1;

    /// <inheritdoc/>
    public DataNeeds Needs(Specification specification)
    {
        DataNeeds needs = specification.RegressionNeeds();
        int coefficients = specification.AllTerms.Count + 1;
        return options.Local == LocalForm.Line && options.K.To <= coefficients
            ? throw new ModelException($"a line of {coefficients} coefficients needs `k` to be above {coefficients}")
            : needs with { Rows = Math.Max(needs.Rows, options.K.From + 1) };
    }

    /// <inheritdoc/>
    public FittedModel Fit(Design design, FitContext context)
    {
        (Specification specification, Frame data) = design;
        int[] targets = [.. Enumerable.Range(0, data.TargetCount)];
        Sample RowsFor(int order) => Sample.Complete(data, specification.TermsAt(order))
            .Require(Needs(specification).Rows);

        int order = specification.Orders.To;
        if (specification.Orders.From < order)
        {
            Sample shared = RowsFor(order);
            order = specification.Orders.Values.MinBy(tried =>
            {
                var trial = new LeaveOneOut(shared, specification.TermsAt(tried), context.Workers);
                return targets.Sum(target => Math.Log(trial.Choose(target, options).SumOfSquares));
            });
        }

        Sample sample = RowsFor(order);
        var rows = new LeaveOneOut(sample, specification.TermsAt(order), context.Workers);
        Neighbourhood[] chosen = [.. targets.Select(target => rows.Choose(target, options).Best)];
        return new FittedModel(
            new NeighboursPredictor(rows.Library, chosen),
            new Residuals(sample, [.. targets.Select(target => rows.Residuals(target, chosen[target]))])
            {
                AreLeftOut = true,
            },
            () => [.. chosen.Select(setting => Describe(specification, order, rows.Library, setting))])
        {
            DegreesOfFreedomOf = _ => DegreesOfFreedom,
        };
    }

    /// <inheritdoc/>
    public IPredictor Load(SavedPredictor saved) => saved.Read<NeighboursPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        ModelKeys.Smoother | ModelKeys.Selector | ModelKeys.Intercept;

    private static Equation Describe(Specification specification, int order, Library library, Neighbourhood setting)
    {
        HashSet<string> kept = [.. library.Terms.Select(term => term.Name)];
        List<string> messages =
        [
            .. specification.TermsAt(order).Where(term => !kept.Contains(term.Name))
                .Select(term => $"{term.Name} is constant and was dropped"),
        ];
        if (library.Counts.Max() is int most && most > setting.K + 1)
        {
            messages.Add($"up to {most} rows have the same history, and tied rows count equally whatever k is");
        }

        Coefficient k = new("(k)", setting.K, null);
        return new Equation
        {
            DegreesOfFreedom = DegreesOfFreedom,
            Order = specification.Orders.To > 0 ? order : null,
            Messages = messages,
            Coefficients = setting.Theta is double theta ? [k, new("(theta)", theta, null)] : [k],
            Terms =
            [
                .. specification.AllTerms.Select(term =>
                    new TermSummary(term.Name, kept.Contains(term.Name) ? TermForm.Smooth : TermForm.Dropped, 0)),
            ],
        };
    }
}
