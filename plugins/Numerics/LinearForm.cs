namespace ModelHost.Numerics;

/// <summary>An intercept plus weighted terms: the linear part of a predictor.</summary>
/// <param name="Intercept">The constant.</param>
/// <param name="Terms">The terms.</param>
/// <param name="Slopes">The coefficient of each term.</param>
public sealed record LinearForm(double Intercept, IReadOnlyList<Term> Terms, IReadOnlyList<double> Slopes)
{
    /// <summary>Writes its value for each history.</summary>
    public void Evaluate(Histories histories, Span<double> values)
    {
        values.Fill(Intercept);
        for (int j = 0; j < Terms.Count; j++)
        {
            Vectors.AddScaled(values, Slopes[j], Terms[j].Evaluate(histories).Span);
        }
    }
}
