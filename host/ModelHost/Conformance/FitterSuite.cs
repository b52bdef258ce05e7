using ModelHost.Saving;
using static ModelHost.Conformance.Specimens;

namespace ModelHost.Conformance;

/// <summary>The checks of a fitter. Its input is one series, with a companion if the fitter needs two.</summary>
internal sealed class FitterSuite(IFitter fitter) : Suite
{
    private const int Horizon = 3;

    private Specification? specification;

    protected override IEnumerable<Check> Checks =>
    [
        new("predicts its own fitted values", PredictsFittedValues),
        new("finite with ties", () => FiniteOrRefused(WithTies(Y))),
        new("finite with missing values", () => FiniteOrRefused(WithHoles(Y))),
        new("finite on a constant series", () => FiniteOrRefused(Rescaled(Y, 0, 5))),
        new("finite on the fewest rows it asks for", () => FiniteOrRefused(Y[..LeastLength])),
        new("scales with y", () => Follows(1024, 0, "scaling y did not scale the residuals")),
        new("shifts with y", () => Follows(1, 100, "adding 100 to y changed the residuals"), Verdict.Noted),
        new("survives saving", SurvivesSaving),
        .. FaithfulnessChecks(),
    ];

    private double[] Y => Input(1)[0];

    private Specification Specification => specification ??= FirstAccepted();

    private int LeastLength => fitter.Needs(Specification).Memory + fitter.Needs(Specification).Rows;

    protected override double[][] Input(int seed) => [Series(Math.Max(120, 2 * LeastLength), seed)];

    protected override double[] Compute(double[][] input, Workers workers)
    {
        FittedModel model = Fit(input[0], workers);
        double[] figures = Figures(model, model.Describe());
        return [.. figures, .. Expect.Finite(Skeleton(model.Predictor, input[0]), "the forecasts")];
    }

    private double[] Figures(FittedModel model, IReadOnlyList<Equation> equations)
    {
        Residuals residuals = model.Residuals;
        int targets = Specification.Targets.Count;
        Expect.That(
            equations.Count == targets,
            $"described {equations.Count} equations for {(targets == 1 ? "one target" : "two targets")}");
        Expect.That(
            residuals.Values.Count == targets && residuals.Values.All(list => list.Length == residuals.Sample.Count),
            $"there must be one list of residuals per target, with one for each row of the sample");
        Equation equation = equations[0];
        return
        [
            .. Expect.Finite([.. residuals.Values[0].Span, .. residuals.Shocks[0].Span], "the residuals"),
            .. Expect.Finite(
                [equation.DegreesOfFreedom, .. equation.Terms.Select(term => term.DegreesOfFreedom)],
                "the degrees of freedom"),
            .. Expect.Finite(
                equation.Coefficients.SelectMany(
                    c => (double[])[c.Estimate, c.StandardError ?? 0, c.RobustError?.Value ?? 0]),
                "the coefficients and their errors. Use null for a figure that does not exist"),
            .. Expect.Finite(equation.Curves.SelectMany(c => c.Estimates.Concat(c.StandardErrors)), "the curves"),
            .. Expect.Finite(equation.Trajectories.SelectMany(it => it.Values.ToArray()), "the trajectories"),
        ];
    }

    private double[] Skeleton(IPredictor predictor, double[] series)
    {
        Frame past = FrameOf(series);
        var simulation = new Simulation(
            new ForecastRequest
            {
                Predictor = predictor is IFilteringPredictor filtering ? filtering.Filter(past) : predictor,
                Shocks = [],
                Past = past,
                Horizon = Horizon,
                Random = new RandomSource(1),
            },
            count: 1);
        while (simulation.Step <= Horizon)
        {
            simulation.Advance(shocks: null);
        }

        return [.. Enumerable.Range(1, Horizon).Select(step => simulation.Paths[0, step].Span[0])];
    }

    private IEnumerable<Check> FaithfulnessChecks()
    {
        var trials = new FaithfulnessTrials(fitter, new StepSmoother());
        if (trials.Applies())
        {
            yield return new("fits a step smoother as written", trials.OneTerm, Verdict.Noted);
        }
    }

    // A fitter may want an order, or terms, or neither; and it may want several targets.
    private Specification FirstAccepted()
    {
        var bare = new Specification { Targets = [Target] };
        Specification[] forms = [bare with { Orders = 2 }, bare with { Terms = [bare.Lag(0, 1), bare.Lag(0, 2)] }];
        Specification pair = bare with { Targets = [Target, "companion"] };
        return Array.Find([.. forms, bare, pair with { Orders = 2 }, pair], IsAccepted) ?? bare;
    }

    // The companion has the series' units, and depends on its past alone.
    private Frame FrameOf(double[] series)
    {
        double Companion(int t) => Math.Max(series[Math.Max(0, t - 4)], series[Math.Max(0, t - 5)]);
        return Specification.Targets.Count == 1
            ? Frame(series)
            : new Frame(Specification.Targets, 2, [series, series.Select((_, t) => Companion(t)).ToArray()]);
    }

    private bool IsAccepted(Specification form)
    {
        try
        {
            fitter.Needs(form);
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private FittedModel Fit(double[] series, Workers? workers = null) =>
        fitter.Fit(new Design(Specification, FrameOf(series)), Context(workers));

    private void FiniteOrRefused(double[] series) => MayRefuse(() =>
    {
        FittedModel model = Fit(series);
        IReadOnlyList<Equation> equations = model.Describe();
        return () => Figures(model, equations);
    });

    // A filter's state at the last row comes from the rows before it, so that row stands for all.
    private void PredictsFittedValues()
    {
        const string Cause = "the prediction is not the actual value less the residual";
        (IPredictor predictor, Residuals residuals, _) = Fit(Y);
        if (residuals.AreLeftOut)
        {
            return;
        }

        Sample sample = residuals.Sample;
        double[] fitted = [.. sample.Response(0).ToArray().Zip(residuals.Values[0].ToArray(), (y, e) => y - e)];
        if (predictor is IFilteringPredictor)
        {
            Expect.Close([fitted[^1]], Skeleton(predictor, Y[..sample.Rows[^1]])[..1], 1e-3, Cause);
            return;
        }

        double[] predicted = new double[sample.Count];
        predictor.Predict(sample, 0, predicted);
        Expect.Close(fitted, predicted, 1e-6, Cause);
    }

    private void Follows(double scale, double shift, string otherwise) => Expect.Close(
        Fit(Y).Residuals.Values[0].ToArray(),
        Rescaled(Fit(Rescaled(Y, scale, shift)).Residuals.Values[0].ToArray(), 1 / scale, 0),
        1e-3,
        otherwise);

    private void SurvivesSaving()
    {
        IPredictor predictor = Fit(Y).Predictor;
        IPredictor restored = fitter.Load(new PredictorJson(PredictorJson.Save(predictor), Specification.Targets));
        Expect.Close(
            Skeleton(predictor, Y),
            Skeleton(restored, Y),
            0,
            "the restored predictor forecasts differently. Keep all that it needs in public properties");
    }
}
