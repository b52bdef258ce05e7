using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>An autoregression in levels for each regime.</summary>
/// <param name="Regimes">Per regime, each target's mean.</param>
/// <param name="Relation">The first relation, at the row before.</param>
/// <param name="Threshold">The highest value of the relation in the first regime; null if there is one regime.</param>
internal sealed record CorrectionPredictor(LinearForm[][] Regimes, LinearForm Relation, double? Threshold) : IPredictor
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        Regimes[0][target].Evaluate(histories, means);
        if (Threshold is not double threshold)
        {
            return;
        }

        double[] relation = new double[means.Length], upper = new double[means.Length];
        Relation.Evaluate(histories, relation);
        Regimes[1][target].Evaluate(histories, upper);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = relation[i] <= threshold ? means[i] : upper[i];
        }
    }
}
