using static System.FormattableString;

namespace ModelHost.Evaluation;

/// <summary>Holds what a combiner returns to its contract.</summary>
internal static class Combinations
{
    /// <exception cref="ModelException">It is unsound.</exception>
    public static void Check(Combination combination, int members, string owner)
    {
        void Require(bool holds, FormattableString otherwise)
        {
            if (!holds)
            {
                throw new ModelException($"{owner} returned {Invariant(otherwise)}");
            }
        }

        IReadOnlyList<double> weights = combination.Weights ?? [];
        Require(weights.Count == members, $"{weights.Count} weights for {members} members");
        foreach (double weight in weights)
        {
            Require(
                weight >= 0 && double.IsFinite(weight), $"a weight of {weight}. Each must be finite, and 0 or more");
        }

        Require(weights.Sum() is > 0 and < double.PositiveInfinity, $"weights whose sum is {weights.Sum()}");

        IReadOnlyList<double?> scores = combination.Scores;
        IEnumerable<double?> figures = scores.Concat(combination.Findings.Select(finding => finding.Value));
        Require(scores.Count == 0 || scores.Count == members, $"{scores.Count} scores for {members} members");
        Require(figures.All(figure => double.IsFinite(figure ?? 0)), $"a score or a finding that is not finite");

        int lender = combination.VarianceOf ?? 0;
        Require(lender >= 0 && lender < members, $"the variance of member {lender}, of {members} counted from 0");
    }
}
