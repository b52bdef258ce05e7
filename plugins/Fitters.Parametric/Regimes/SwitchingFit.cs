using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>Whether regimes share one noise variance.</summary>
public enum NoiseVariance
{
    /// <summary>Each regime has its own.</summary>
    Regime,

    /// <summary>All regimes have the same.</summary>
    Pooled,
}

/// <summary>The fit of one target, given the regime that each row belongs to.</summary>
internal sealed class SwitchingFit
{
    private const string VarianceTerm = "(variance)";

    private readonly bool pooled;

    public SwitchingFit(
        Sample sample, int target, int[] regimeOf, IReadOnlyList<RegimeForm> forms, NoiseVariance variance)
    {
        pooled = variance == NoiseVariance.Pooled || forms.Count == 1;
        Fits = [.. forms.Select((form, regime) => new RegimeFit(RowsIn(sample, regimeOf, regime), form, target))];
        Regimes = [.. Fits.Select(fit => new Regime(fit.Mean, pooled ? 1 : Math.Sqrt(fit.ResidualVariance)))];
        double[][] residuals = [.. Fits.Select(fit => fit.Solution.Residuals)];
        Residuals = Merge(regimeOf, residuals, [.. Fits.Select(_ => 1.0)]);
        Shocks = pooled ? Residuals : Merge(regimeOf, residuals, [.. Regimes.Select(regime => regime.NoiseScale)]);
    }

    public IReadOnlyList<RegimeFit> Fits { get; }

    public IReadOnlyList<Regime> Regimes { get; }

    public ReadOnlyMemory<double> Residuals { get; }

    /// <summary>The residuals, each over its regime's noise scale.</summary>
    public ReadOnlyMemory<double> Shocks { get; }

    /// <summary>The coefficients of all regimes.</summary>
    public int Rank => Fits.Sum(fit => fit.Solver.Rank);

    public bool MayBeCorrelated => Sandwich.MayBeCorrelated(Fits.SelectMany(fit => fit.Form.Terms), Fits[0].Rows);

    public static Residuals ResidualsOf(Sample sample, IReadOnlyList<SwitchingFit> targets) =>
        new(sample, [.. targets.Select(fit => fit.Residuals)]) { Shocks = [.. targets.Select(fit => fit.Shocks)] };

    public static Sample RowsIn(Sample sample, int[] regimeOf, int regime)
    {
        int[] rows = new int[regimeOf.Count(regime)];
        for (int i = 0, next = 0; next < rows.Length; i++)
        {
            rows[next] = sample.Rows[i];
            next += regimeOf[i] == regime ? 1 : 0;
        }

        return new Sample(sample.Data, rows);
    }

    /// <summary>
    /// The noise variance behind a regime's standard errors, corrected for its coefficients and for its share of any
    /// smooth structure parameters.
    /// </summary>
    public double UnbiasedVariance(int regime, int structureParameters)
    {
        IEnumerable<RegimeFit> sharing = pooled ? Fits : [Fits[regime]];
        double spentPerRow = (double)structureParameters / Residuals.Length;
        double spare = sharing.Sum(fit => fit.Rows.Count * (1 - spentPerRow) - fit.Solver.Rank);
        return sharing.Sum(fit => fit.ResidualSumOfSquares) / Math.Max(1, spare);
    }

    /// <summary>Describes the regressions. The caller adds what it knows of the rule that separates them.</summary>
    /// <param name="candidates">Every term that the model might have used.</param>
    /// <param name="conditions">Each regime's condition, in words.</param>
    /// <param name="structure">The errors of any estimated structure parameters.</param>
    public Equation Describe(
        IEnumerable<Term> candidates, IReadOnlyList<string> conditions, StructureErrors? structure = null)
    {
        bool switches = Fits.Count > 1;
        List<Coefficient> coefficients = [];
        List<string> messages = [];
        List<Finding> findings = [];
        foreach ((int regime, RegimeFit fit) in Fits.Index())
        {
            int? number = switches ? regime + 1 : null;
            coefficients.AddRange(
                fit.Coefficients(UnbiasedVariance(regime, structure?.Count ?? 0), MayBeCorrelated)
                    .Select(own => structure is { Count: > 0 } ? structure.Widen(own, regime) : own)
                    .Select(coefficient => coefficient with { Regime = number }));
            messages.AddRange(
                fit.Solver.DescribeDependent([.. fit.Form.Terms.Select(term => term.Name)])
                    .Select(message => switches ? $"in regime {number}, {message}" : message));
            if (!pooled)
            {
                coefficients.Add(new(VarianceTerm, fit.ResidualVariance, null) { Regime = number });
            }

            if (switches)
            {
                string detail = $"regime {number} has {fit.Rows.Count} rows, where {conditions[regime]}";
                findings.Add(new Finding("regime", $"regime {number}", fit.Rows.Count, detail));
            }
        }

        return new Equation
        {
            DegreesOfFreedom = Rank,
            RegimeVariance = switches
                ? Math.Exp(Fits.Sum(fit => fit.Rows.Count * Math.Log(fit.ResidualVariance)) / Residuals.Length)
                : null,
            Terms = [.. candidates.Select(term => term.Name).Distinct().Select(Summarize)],
            Coefficients = coefficients,
            Messages = messages,
            Findings = findings,
        };

        TermSummary Summarize(string term)
        {
            int uses = coefficients.Count(coefficient => coefficient.Term == term);
            return new TermSummary(term, uses == 0 ? TermForm.Dropped : TermForm.Linear, uses);
        }
    }

    // Puts the regimes' residuals back in time order. A regime that fits exactly has no shocks to offer.
    private static double[] Merge(int[] regimeOf, double[][] residuals, double[] scales)
    {
        double[] merged = GC.AllocateUninitializedArray<double>(regimeOf.Length);
        double[] factors = Array.ConvertAll(scales, scale => scale > 0 ? 1 / scale : 0);
        int[] used = new int[residuals.Length];
        for (int i = 0; i < merged.Length; i++)
        {
            int regime = regimeOf[i];
            merged[i] = residuals[regime][used[regime]++] * factors[regime];
        }

        return merged;
    }
}
