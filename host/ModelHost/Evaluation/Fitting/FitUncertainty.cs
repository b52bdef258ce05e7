using System.Text.Json.Serialization;

namespace ModelHost.Evaluation;

/// <summary>
/// How much more a forecast of one target errs than the fit's residuals suggest. With n rows and d degrees of freedom,
/// the residuals have (n - d) / n of the noise's variance, and the error of the estimates adds d / n of it.
/// </summary>
/// <param name="Rows">The rows that were fitted.</param>
/// <param name="DegreesOfFreedom">What the fit spent on them, its searches included.</param>
internal sealed record FitUncertainty(int Rows, double DegreesOfFreedom)
{
    // The errors of the level and of the persistence are the same at every step of a path, and so pile up. Those of
    // further parameters change with the path's state, and act as more noise.
    private const double LastingDegrees = 2;

    // Two residual degrees of freedom are always left, which bounds the widening of a fit that nearly interpolates.
    private const double LeastSpare = 2;

    /// <summary>A lasting error that a saved model may hold, in multiples of an estimated mean's variance.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Departure { get; init; }

    /// <summary>The degrees of freedom of the noise's scale that a saved model may hold; null for all.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? ScaleDegrees { get; init; }

    /// <summary>Where the degrees of freedom came from, for choices.csv.</summary>
    [JsonIgnore]
    public string Source { get; init; } = "counted";

    /// <summary>The noise's scale over that of the residuals.</summary>
    [JsonIgnore]
    public double Inflation => Math.Sqrt(Rows / Math.Max(Math.Min(Rows, LeastSpare), Rows - DegreesOfFreedom));

    /// <summary>
    /// Per path, the factor on its shocks and the amount added to them, which hold for all its steps.
    /// </summary>
    /// <param name="count">The number of paths.</param>
    /// <param name="target">Which target. Each has offsets of its own.</param>
    /// <param name="spread">The root mean square of the shocks.</param>
    public (double[] Factors, double[] Offsets) ForPaths(int count, int target, double spread)
    {
        double spare = Math.Max(LeastSpare, Rows - DegreesOfFreedom), spent = Math.Max(0, Rows - spare);
        double lasting = Math.Min(spent, LastingDegrees);
        double factor = Math.Sqrt((Rows + spent - lasting) / spare);
        double offset = spread * Math.Sqrt((lasting + Math.Max(0, Departure)) / spare);

        // The noise's scale is uncertain too.
        double degrees = Math.Clamp(ScaleDegrees ?? spare, LeastSpare, spare);
        double[] factors = new double[count], offsets = new double[count];
        for (int path = 0; path < count; path++)
        {
            double scale = EvenNormals.ForScales.Scale(path, degrees);
            factors[path] = scale * factor;
            offsets[path] = scale * offset * EvenNormals.ForOffsets[path * (2 * target + 1L)];
        }

        return (factors, offsets);
    }
}
