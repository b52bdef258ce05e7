using static ModelHost.Plugins.Scripts.ScriptArgument;

namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>criterion</c>.</summary>
internal sealed class ScriptSelector(BoundScript script) : ISelector
{
    public double Score(int count, double residualSumOfSquares, double degreesOfFreedom)
    {
        ScriptArgument[] inputs = [Count(count), Scalar(residualSumOfSquares), Scalar(degreesOfFreedom)];
        double score = script["criterion"].Exactly(1, "", seed: 0, inputs)[0];
        return !double.IsNaN(score) ? score : throw new ModelException(
            $"{script.Script.FileName}: `criterion` returned no number for "
            + FormattableString.Invariant($"n = {count}, rss = {residualSumOfSquares:G6}, df = {degreesOfFreedom:G6}")
            + ". Return infinity to rule a fit out");
    }
}
