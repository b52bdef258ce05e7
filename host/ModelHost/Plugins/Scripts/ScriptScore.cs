using static ModelHost.Plugins.Scripts.ScriptArgument;

namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>score</c>, which may return nothing for a forecast that it cannot judge.</summary>
internal sealed class ScriptScore(BoundScript script) : IScore
{
    public double? Loss(Prediction forecast, double actual)
    {
        ScriptValue loss = script["score"].Record(seed: 0, [Scalar(actual), Vector(forecast.Paths.ToArray())]);
        return loss.IsNull ? null : loss.Number();
    }
}
