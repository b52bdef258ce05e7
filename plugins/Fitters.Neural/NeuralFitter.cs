using ModelHost.Numerics;

namespace ModelHost.Fitters.Neural;

/// <summary>A network of one hidden layer beside a linear skip, averaged over random starts (Ripley 1996).</summary>
[Fitter("neural", "A neural network with one hidden layer, a linear skip and weight decay, averaged over starts.")]
public sealed class NeuralFitter(NeuralOptions options) : IFitter, IIgnoresKeys
{
    // Residuals below this share of the target's spread are rounding, and leave the hidden layer nothing to learn.
    private const double Rounding = 1e-10;

    /// <inheritdoc/>
    public DataNeeds Needs(Specification specification) => specification.RegressionNeeds() with
    {
        Rows = NetworkTraining.ParameterCount(specification.AllTerms.Count, options.Hidden) + 2,
    };

    /// <inheritdoc/>
    public FittedModel Fit(Design design, FitContext context)
    {
        (Specification specification, Frame data) = design;
        Sample RowsFor(int order) => Sample.Complete(data, specification.TermsAt(order))
            .Require(Needs(specification).Rows);

        int order = specification.Orders.To;
        if (specification.Orders.From < order)
        {
            Sample shared = RowsFor(order);
            order = new OrderSearch<FittedNetwork[]>(
                specification.Orders.Values,
                shared,
                context,
                tried => FitTargets(new NetworkInputs(shared, specification.TermsAt(tried)), shared, context),
                tried => tried.Select(fit => (Vectors.SumOfSquares(fit.Residuals), fit.Degrees.Value))).Best().Order;
        }

        Sample sample = RowsFor(order);
        var inputs = new NetworkInputs(sample, specification.TermsAt(order));
        FittedNetwork[] fits = FitTargets(inputs, sample, context);
        return new FittedModel(
            new NeuralPredictor([.. fits.Select(fit => fit.Network)]),
            new Residuals(sample, [.. fits.Select(fit => new ReadOnlyMemory<double>(fit.Residuals))]),
            () => [.. fits.Select(fit => Describe(specification, order, inputs, fit.Degrees.Value))])
        {
            DegreesOfFreedomOf = target => fits[target].Degrees.Value,
        };
    }

    /// <inheritdoc/>
    public IPredictor Load(SavedPredictor saved) => saved.Read<NeuralPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => ModelKeys.Smoother | ModelKeys.Intercept
        | (specification.Orders.From == specification.Orders.To ? ModelKeys.Selector : 0);

    private static Equation Describe(Specification specification, int order, NetworkInputs inputs, double degrees) =>
        new()
        {
            DegreesOfFreedom = degrees,
            Order = specification.Orders.To > 0 ? order : null,
            Messages = inputs.Dropped,
            Terms =
            [
                .. specification.AllTerms.Select(term => inputs.Terms.Any(kept => kept.Name == term.Name)
                    ? new TermSummary(term.Name, TermForm.Smooth, (degrees - 1) / inputs.Terms.Count)
                    : new TermSummary(term.Name, TermForm.Dropped, 0)),
            ],
        };

    private FittedNetwork[] FitTargets(NetworkInputs inputs, Sample sample, FitContext context) =>
    [
        .. Enumerable.Range(0, sample.Data.TargetCount).Select(target =>
            FitTarget(inputs, sample.Response(target).ToArray(), context.Random.Derive(target), context.Workers)),
    ];

    private FittedNetwork FitTarget(NetworkInputs inputs, double[] y, RandomSource random, Workers workers)
    {
        double[] response = inputs.Skip.Fit(y).Residuals;
        double spread = Vectors.StandardDeviation(response);
        bool learns = inputs.Terms.Count > 0 && spread > Rounding * Vectors.StandardDeviation(y);
        Vectors.Standardize(response, 0, 1 / spread, response);

        double[][] weights = new double[learns ? options.Starts : 0][];
        workers.For(weights.Length, start => weights[start] =
            new NetworkTraining(inputs, response, options).Run(random.Derive(start), workers.Cancellation));

        HiddenUnit[] units =
        [
            .. weights.SelectMany(trained => NetworkTraining.Units(trained, options.Hidden))
                .Select(unit => inputs.InOwnUnits(unit, spread / weights.Length)),
        ];
        double[] activations = new double[y.Length];
        foreach (HiddenUnit unit in units)
        {
            unit.Activate(inputs.Columns, activations);
            Vectors.AddScaled(y, -unit.Output, activations);
        }

        // The hat matrix of an average is the average of the hat matrices.
        double HiddenDegrees() => weights.Average(new NetworkTraining(inputs, response, options).EffectiveParameters);

        Regression skip = inputs.Skip.Fit(y);
        return new FittedNetwork(
            new Network(new LinearForm(skip.Intercept, inputs.Terms, skip.Slopes), units),
            skip.Residuals,
            new Lazy<double>(() => inputs.Skip.Rank + (learns ? HiddenDegrees() : 0)));
    }

    private sealed record FittedNetwork(Network Network, double[] Residuals, Lazy<double> Degrees);
}
