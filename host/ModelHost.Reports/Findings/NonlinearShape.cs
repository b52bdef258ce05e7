using ModelHost.Abstractions;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>What form the nonlinearity of a single series takes, in the best plotted model that has any.</summary>
internal static class NonlinearShape
{
    private const int MostCurves = 3;

    // The share of the rows at each end that is too sparse to judge a shape by.
    private const double SparseTail = 0.01;

    public static IEnumerable<Markup> Say(RunResults results)
    {
        foreach (string model in results.Featured)
        {
            List<FittedCurve> curves = results.Curves.FindAll(curve => curve.Model == model);
            List<FittedCurve> coefficients = curves.FindAll(curve => curve.Kind == CurveKind.Coefficient);
            List<Markup> clauses =
            [
                .. Regimes(results, model, coefficients.FirstOrDefault()?.Against),
                .. Coefficients(results, coefficients),
                .. Effects(results, curves.FindAll(curve => curve.Kind is CurveKind.Term or CurveKind.Link)),
            ];
            if (clauses.Count > 0)
            {
                string rank = results.Ranking.Of(model)?.Rank is int place and not 1 ? $" (rank {place})" : "";
                string scale = results.ScaleOf(model) is { Length: > 0 } after ? $", {after}" : "";
                return [$"In {Name(model)}{rank}{scale}, {Listed(clauses, "; ", "; ")}."];
            }
        }

        return [];
    }

    private static IEnumerable<Markup> Regimes(RunResults results, string model, string? thresholdVariable)
    {
        List<CoefficientRow> rows = results.Coefficients.FindAll(row => row.IsOf(model, results.Run.Targets[0]));
        int regimes = rows.Where(row => row.Regime is not null).DistinctBy(row => row.Regime).Count();
        List<Markup> crossings =
        [
            .. rows.Where(row => row.IsThreshold)
                .GroupBy(row => row.ThresholdOf != "" ? row.ThresholdOf : thresholdVariable, Threshold)
                .Select(values => (Markup)$"{Variable(values.Key)} passes {Listed([.. values])}"),
        ];
        Markup where = crossings.Count > 0 ? $" where {Listed(crossings)}" : new Markup();
        return regimes >= 2 ? [$"the dynamics switch between {regimes} regimes{where}{Doubt(results, model)}"]
            : crossings.Count > 0 ? [$"the dynamics change{where}{Doubt(results, model)}"]
            : [];

        static Markup Variable(string? name) => name is null ? $"the threshold variable" : Name(name);
    }

    /// <summary>A threshold with its interval, in the data's own units too, to the digits that it bears.</summary>
    private static Markup Threshold(CoefficientRow row)
    {
        List<Markup> notes = [];
        if (row is { Lo95: double low, Hi95: double high })
        {
            notes.Add($"95% interval {Figure(low, high - low)} to {Figure(high, high - low)}");
        }

        if (row.Original is double original && original != row.Estimate)
        {
            double? span = row.OriginalHi95 - row.OriginalLo95;
            string range = span is null
                ? ""
                : $", from {Figure(row.OriginalLo95!.Value, span)} to {Figure(row.OriginalHi95!.Value, span)}";
            notes.Add($"in the data's own units {Figure(original, span)}{range}");
        }

        string estimate = Figure(row.Estimate, row.Hi95 - row.Lo95);
        return notes.Count == 0 ? $"{estimate}" : (Markup)$"{estimate} ({Listed(notes, last: "; ")})";

        static string Figure(double value, double? span) => Within(value, span ?? double.NaN, digits: 2);
    }

    /// <summary>A caution, where the model's own tests of linearity, or else those of the data, find nothing.</summary>
    private static Markup Doubt(RunResults results, string model)
    {
        List<TestRow> own = TestTally.Completed(results, model)
            .FindAll(test => TestTally.IsOfFit(test) && test.IsOfLinearity);
        if (own.Count > 0)
        {
            return own.Exists(TestTally.Rejects) ? new Markup() : $", which may be chance, as {TestTally.Tallies(own)}";
        }

        return Nonlinearity.VerdictOn(results, results.Run.Targets[0])?.Verdict == DiagnosticRow.NotFound
            ? $", which may be chance, as the tests of the data find no nonlinearity"
            : new Markup();
    }

    /// <summary>Describes the coefficients that vary most clearly. Any variation is a nonlinearity.</summary>
    private static IEnumerable<Markup> Coefficients(RunResults results, List<FittedCurve> curves)
    {
        List<FittedCurve> varying = curves.FindAll(curve => Contrast(curve) > 1);
        if (varying.Count == 0)
        {
            return curves.Count == 0 ? [] : [$"no coefficient varies by more than its band"];
        }

        varying.RemoveAll(curve => TermOf(results, curve)?.Evidence >= Levels.Significance);
        if (varying.Count == 0)
        {
            return [$"coefficients seem to vary, but the test of linearity confirms it of none"];
        }

        List<FittedCurve> clearest = Foremost(varying, curve => -Contrast(curve));
        List<Markup> changes = clearest.ConvertAll(curve => (Markup)
            $"{Subject(curve.Term)}{For(results, curve)} {CurveShape.DescribeLevels(curve.Estimate)}");
        return [$"as {Name(clearest[0].Against)} grows, {Listed(changes, last: ", and ")}"];

        static Markup Subject(string term) => term is ['(', .. string word, ')'] && word.All(char.IsLetter)
            ? (Markup)$"the {word}"
            : $"the coefficient of {Name(term)}";
    }

    /// <summary>A curve's range in half-widths of its band at both extremes. Above 1, those bands part.</summary>
    private static double Contrast(FittedCurve curve)
    {
        List<double> y = curve.Estimate.Y;
        int low = y.IndexOf(y.Min());
        int high = y.IndexOf(y.Max());
        double slack = curve.Upper.Y[low] - y[low] + y[high] - curve.Lower.Y[high];
        return (y[high] - y[low]) / (slack > 0 ? slack : 0);
    }

    /// <summary>Describes the effects and links that depart most surely from a straight line.</summary>
    private static List<Markup> Effects(RunResults results, List<FittedCurve> curves)
    {
        List<FittedCurve> smooth = curves.FindAll(curve => TermOf(results, curve)?.Form is null or TermForm.Smooth);
        List<FittedCurve> bent = smooth.FindAll(curve => !(PLinear(curve) >= Levels.Significance));
        if (bent.Count == 0)
        {
            return smooth.Count == 0 ? [] : [$"the selector chose curves, but the test of linearity confirms none"];
        }

        List<Markup> clauses = Foremost(bent, Rank).ConvertAll(Describe);
        return bent.Count > MostCurves ? [.. clauses, $"the plots show {bent.Count - MostCurves} more"] : clauses;

        double PLinear(FittedCurve curve) => TermOf(results, curve)?.Evidence ?? double.NaN;

        // The clearest curves all have a bootstrap's least p-value, so the classical one breaks their ties.
        (double, double?) Rank(FittedCurve curve) => (PLinear(curve), TermOf(results, curve)?.PLinear);

        Markup Describe(FittedCurve curve)
        {
            Markup subject = curve.Category == ""
                ? $"the {(curve.Kind == CurveKind.Link ? "link" : "effect")} of {Name(curve.Term)}"
                : (Markup)$"the effect of {Name(curve.Against)} where {Name(curve.Category)}";
            string evidence = PLinear(curve) >= 0 ? $" (linearity {PEquals(PLinear(curve))})" : "";
            Points bulk = Bulk(curve);
            Markup where = 2 * bulk.Count < curve.Estimate.Count
                ? $", from {Number(bulk.X[0], 2)} to {Number(bulk.X[^1], 2)} where nearly all the data lie,"
                : new Markup();
            string shape = CurveShape.Describe(bulk, MedianWidth(curve));
            return $"{subject}{For(results, curve)}{where} {shape}{evidence}";
        }
    }

    private static TermRow? TermOf(RunResults results, FittedCurve curve) =>
        results.Terms.Find(row => row.IsOf(curve.Model, curve.Variable) && row.Term == curve.Term);

    private static List<FittedCurve> Foremost<TKey>(List<FittedCurve> curves, Func<FittedCurve, TKey> key) =>
        [.. curves.OrderBy(key).Take(MostCurves)];

    private static Markup For(RunResults results, FittedCurve curve) =>
        results.Run.Targets.Count > 1 ? $" for {Name(curve.Variable)}" : new Markup();

    /// <summary>The median width of a curve's band, or 0 if it has none.</summary>
    private static double MedianWidth(FittedCurve curve)
    {
        double[] widths = new double[curve.Estimate.Count];
        for (int i = 0; i < widths.Length; i++)
        {
            widths[i] = double.MaxNumber(curve.Upper.Y[i] - curve.Lower.Y[i], 0);
        }

        Array.Sort(widths);
        return widths[widths.Length / 2];
    }

    private static Points Bulk(FittedCurve curve)
    {
        double[] x = [.. curve.Arguments];
        Array.Sort(x);
        int tail = (int)(SparseTail * x.Length);
        Points bulk = tail > 0 ? curve.Estimate.Between(x[tail], x[^(tail + 1)]) : curve.Estimate;
        return bulk.Count >= curve.Estimate.Count / 4 ? bulk : curve.Estimate;
    }
}
