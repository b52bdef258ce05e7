namespace ModelHost.Abstractions;

/// <summary>What a fitted model says of one target. Each list fills rows of one result table.</summary>
/// <remarks>Use null for a figure that does not exist. A NaN fails the model.</remarks>
public sealed record Equation
{
    /// <summary>The effective number of parameters, the intercept included.</summary>
    public required double DegreesOfFreedom { get; init; }

    /// <summary>The autoregressive order, where the study gave an <c>order</c>.</summary>
    public int? Order { get; init; }

    /// <summary>
    /// For a fit by Gaussian likelihood, the residual variance of a regression with the same likelihood. It takes the
    /// place of RSS / n in <c>aic</c> and <c>bic</c>.
    /// </summary>
    public double? LikelihoodVariance { get; init; }

    /// <summary>
    /// Where each row belongs to one regime, the geometric mean over the rows of their regime's RSS / n. It takes the
    /// place of the pooled RSS / n in <c>aic_regimes</c>, which is then the sum of the regimes' own AICs.
    /// </summary>
    public double? RegimeVariance { get; init; }

    /// <summary>False if an optimiser ran out of steps. The model is then <c>unconverged</c>, and still used.</summary>
    public bool Converged { get; init; } = true;

    /// <summary>Things the user should know, such as a term that was dropped for being constant.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];

    /// <summary>One entry per candidate term, dropped ones too: terms.csv.</summary>
    public IReadOnlyList<TermSummary> Terms { get; init; } = [];

    /// <summary>The rows of coefficients.csv.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; init; } = [];

    /// <summary>The rows of curves.csv and partials.csv.</summary>
    public IReadOnlyList<CurveEstimate> Curves { get; init; } = [];

    /// <summary>The rows of surfaces.csv.</summary>
    public IReadOnlyList<SurfaceEstimate> Surfaces { get; init; } = [];

    /// <summary>Quantities to plot over time: trajectories.csv.</summary>
    public IReadOnlyList<Trajectory> Trajectories { get; init; } = [];

    /// <summary>Tests that belong to the model, such as <c>additivity</c>: tests.csv.</summary>
    public IReadOnlyList<TestResult> Tests { get; init; } = [];

    /// <summary>The candidates that a search compared: subsets.csv.</summary>
    public IReadOnlyList<SubsetSummary> Subsets { get; init; } = [];

    /// <summary>Properties of the fitted dynamics, such as ergodicity: diagnostics.csv.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];
}

/// <summary>How a term enters a model.</summary>
public enum TermForm
{
    /// <summary>Not at all.</summary>
    Dropped,

    /// <summary>With a constant coefficient.</summary>
    Linear,

    /// <summary>Through a fitted curve.</summary>
    Smooth,

    /// <summary>In a way that the fitter does not state, as in a forest.</summary>
    Kept,
}

/// <summary>A row of terms.csv.</summary>
/// <param name="Term">The term's name.</param>
/// <param name="Form">How it enters.</param>
/// <param name="DegreesOfFreedom">What it costs beyond the intercept: 0 dropped, 1 linear.</param>
public sealed record TermSummary(string Term, TermForm Form, double DegreesOfFreedom)
{
    /// <summary>The p-value of the hypothesis that the term's effect is linear.</summary>
    public double? LinearityPValue { get; init; }

    /// <summary>The same from a test that allows for a changing variance, outliers, a break and a season.</summary>
    public double? RobustLinearityPValue { get; init; }

    /// <summary>The criterion's relative rise when the term is removed.</summary>
    public double? Weight { get; init; }

    /// <summary>The smoothness that was chosen for a curve.</summary>
    public SmoothingParameter? Smoothing { get; init; }
}

/// <summary>A row of coefficients.csv.</summary>
/// <param name="Term">The term, <see cref="Intercept"/>, or a structure parameter's name.</param>
/// <param name="Estimate">The estimate.</param>
/// <param name="StandardError">Its standard error, if there is one.</param>
public sealed record Coefficient(string Term, double Estimate, double? StandardError)
{
    /// <summary>The name of the constant term.</summary>
    public const string Intercept = "(intercept)";

    /// <summary>
    /// The name of a boundary between regimes, before its number from 1: <c>threshold1</c>. Any fitter may use it, and
    /// the report then says that the dynamics switch there.
    /// </summary>
    public const string Threshold = "threshold";

    /// <summary>The regime, counted from 1, in a model that has regimes.</summary>
    public int? Regime { get; init; }

    /// <summary>A standard error that holds when the noise changes in variance or is correlated.</summary>
    public RobustError? RobustError { get; init; }

    /// <summary>
    /// A 95% confidence interval. Left out, the tables give Student's, from the robust error or else the other one.
    /// </summary>
    public Interval? Interval95 { get; init; }

    /// <summary>For a boundary between regimes, the name of the term that is compared with it.</summary>
    public string? ThresholdOf { get; init; }
}

/// <summary>A robust standard error.</summary>
/// <param name="Value">The error.</param>
/// <param name="DegreesOfFreedom">Those of Student's interval, if they are fewer than the residuals'.</param>
public sealed record RobustError(double Value, double? DegreesOfFreedom = null);

/// <summary>A row of subsets.csv: the best candidate of one size in a search.</summary>
/// <param name="Search">What was varied: <c>order</c> or <c>subset</c>.</param>
/// <param name="Size">The order, or the number of terms.</param>
/// <param name="Terms">The candidate's terms.</param>
/// <param name="RSquared">The share of variance explained.</param>
/// <param name="ResidualVariance">The residual sum of squares over n.</param>
/// <param name="Chosen">Whether the model uses this candidate.</param>
public sealed record SubsetSummary(
    string Search, int Size, IReadOnlyList<string> Terms, double RSquared, double ResidualVariance, bool Chosen)
{
    /// <summary>The candidate's own curves, if the search offers them: subset-curves.csv.</summary>
    public IReadOnlyList<CurveEstimate> Curves { get; init; } = [];
}

/// <summary>A row of diagnostics.csv.</summary>
/// <param name="Check">What was examined, such as <c>ergodicity</c>.</param>
/// <param name="Verdict">A word or two, such as <c>holds</c> or <c>not shown</c>.</param>
/// <param name="Value">The deciding figure.</param>
/// <param name="Detail">A sentence that explains it.</param>
public sealed record Finding(string Check, string Verdict, double? Value, string Detail)
{
    /// <summary>The times that it concerns, as <see cref="Frame.TimeLabel"/> writes them.</summary>
    public IReadOnlyList<string> Times { get; init; } = [];
}
