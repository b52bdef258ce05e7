using System.Numerics.Tensors;

namespace ModelHost.Plugins.Scripts;

/// <summary>Regresses each target on the terms by a script's <c>fit</c> and <c>predict</c>.</summary>
internal sealed class ScriptFitter(BoundScript script) : IFitter
{
    private const int ComparedRows = 10;

    // Degrees of freedom per row beyond which no widening of the residuals keeps an interval's level.
    private const double Interpolating = 0.8;

    // Another processor or library may round otherwise.
    private const double Tolerance = 1e-6;

    private readonly string fileName = script.Script.FileName;

    // What an earlier fit measured by perturbation, at up to nine fits each, for each order and target.
    private Dictionary<(int Order, int Target), ScriptDegrees>? Measured { get; init; }

    public DataNeeds Needs(Specification specification) =>
        !specification.Intercept
            ? throw new ModelException($"the constant is up to {fileName}. Remove `intercept`")
        : specification.TermsAt(specification.Orders.From).Count == 0 && specification.Orders.To > 0
            ? throw new ModelException("a script needs a term to regress on. Start `order` at 1")
        : specification.RegressionNeeds();

    public FittedModel Fit(Design design, FitContext context)
    {
        (Specification specification, Frame data) = design;
        int seed = BoundScript.SeedFrom(context.Random);
        Dictionary<(int Order, int Target), ScriptDegrees> measured = new(Measured ?? []);
        int order = specification.Orders.From < specification.Orders.To
            ? ChooseOrder(design, context.Selector, seed, measured)
            : specification.Orders.To;
        IReadOnlyList<Term> terms = specification.TermsAt(order);
        Sample sample = Sample.Complete(data, terms).Require(terms.Count + 2);
        TargetRegression[] fits = Regress(sample, terms, seed);
        var rows = new ScriptRows(
            terms,
            fits[0].X,
            [.. fits.Select(fit => fit.Y)],
            seed,
            [.. fits.Select(fit => fit.Model.Fitted.TakeLast(ComparedRows).ToArray())])
        {
            Positions = PositionsOf(sample),
        };
        ScriptDegrees DegreesOf(int target) =>
            measured.GetValueOrDefault((order, target)) ?? fits[target].Model.Degrees;
        var refitter = new ScriptFitter(script) { Measured = measured };
        return new FittedModel(
            new ScriptPredictor(rows, () => [.. fits.Select(fit => fit.Model)], refitter),
            new Residuals(sample, [.. fits.Select(fit => new ReadOnlyMemory<double>(fit.Residuals))]),
            () => [.. fits.Select((fit, target) => Describe(fit, DegreesOf(target), specification, order))])
        {
            DegreesOfFreedomOf = target => DegreesOf(target).Value,
        };
    }

    public IPredictor Load(SavedPredictor saved)
    {
        ScriptRows rows = saved.Read<ScriptRows>();
        bool isWhole = rows is { Terms.Count: > 0, Y.Count: > 0, Seed: >= 0 }
            && rows.X.Count == rows.Terms.Count
            && rows.LastFitted.Count == rows.Y.Count
            && rows.X.Concat(rows.Y).All(column => column.Length == rows.Y[0].Length)
            && (rows.Positions is null || rows.Positions.Count == rows.Y[0].Length);
        return isWhole
            ? new ScriptPredictor(rows, () => [.. rows.Y.Select((_, target) => FitAgain(rows, target))])
            : throw new InvalidDataException("it has invalid training rows");
    }

    private static Equation Describe(TargetRegression fit, ScriptDegrees spent, Specification specification, int order)
    {
        const string Detail = "the script has no `degrees_of_freedom`, so they were measured by perturbing the target";
        const string TooFlexible = "it nearly interpolates its rows, so its residuals say little of its errors and its "
            + "intervals cannot be trusted. Make it less flexible";
        (double degrees, bool isStated) = spent;
        var equation = new Equation
        {
            DegreesOfFreedom = degrees,
            Order = specification.Orders.To > 0 ? order : null,
            Messages = degrees > Interpolating * fit.Y.Length ? [TooFlexible] : [],
            Findings = isStated ? [] : [new Finding("df", "estimated", degrees, Detail)],
        };
        return fit.Model.Describe() is { } said
            ? ScriptDescription.Complete(equation, said, specification, specification.TermsAt(order))
            : equation;
    }

    private int[]? PositionsOf(Sample sample) => script["fit"].Takes("rows") ? sample.Rows.ToArray() : null;

    // Orders are compared on the rows that the highest leaves, and several targets by their geometric mean.
    private int ChooseOrder(
        Design design, ISelector selector, int seed, Dictionary<(int Order, int Target), ScriptDegrees> measured)
    {
        (Specification specification, Frame data) = design;
        Sample sample = Sample.Complete(data, specification.AllTerms).Require(specification.AllTerms.Count + 2);
        return specification.Orders.Values.MinBy(order =>
        {
            TargetRegression[] fits = Regress(sample, specification.TermsAt(order), seed);
            double logSquares = fits.Average(fit => Math.Log(TensorPrimitives.SumOfSquares<double>(fit.Residuals)));
            ScriptDegrees[] spent =
                [.. fits.Select((fit, target) => measured.GetValueOrDefault((order, target)) ?? fit.Model.Degrees)];
            foreach ((int target, ScriptDegrees degrees) in spent.Index().Where(one => !one.Item.IsStated))
            {
                measured[(order, target)] = degrees;
            }

            return selector.Score(sample.Count, Math.Exp(logSquares), spent.Average(degrees => degrees.Value));
        });
    }

    private TargetRegression[] Regress(Sample sample, IReadOnlyList<Term> terms, int seed)
    {
        double[][] x = [.. terms.Select(term => sample.Column(term).ToArray())];
        return [.. Enumerable.Range(0, sample.Data.TargetCount).Select(target =>
        {
            double[] y = sample.Response(target).ToArray(), residuals = new double[y.Length];
            var model = new ScriptModel(script, x, y, PositionsOf(sample) ?? [], seed);
            TensorPrimitives.Subtract<double>(y, model.Fitted, residuals);
            return new TargetRegression(x, y, model, residuals);
        })];
    }

    // The saved shocks belong to the saved fit, so a forecast from another would be neither the old nor a new one.
    private ScriptModel FitAgain(ScriptRows rows, int target)
    {
        double[] y = rows.Y[target];
        var model = new ScriptModel(script, rows.X, y, rows.Positions ?? [], rows.Seed);
        double tolerance = Tolerance * Math.Max(y.Max() - y.Min(), Tolerance * Math.Abs(y[0]));
        return model.Fitted.TakeLast(ComparedRows)
            .Zip(rows.LastFitted[target])
            .All(pair => Math.Abs(pair.First - pair.Second) <= tolerance)
            ? model
            : throw new ModelException(
                $"{fileName} no longer gives the fit that was saved. It or a package has changed, or it draws random "
                + "numbers from a generator of its own. Run the study again");
    }

    private sealed record TargetRegression(double[][] X, double[] Y, ScriptModel Model, double[] Residuals);
}
