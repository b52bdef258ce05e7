using ModelHost.Plugins;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// A score as the host calls it. Whatever it throws, and any figure that is not finite, becomes a
/// <see cref="ModelException"/> that names it.
/// </summary>
internal sealed class CheckedScore(Choice choice)
{
    /// <summary>Whether it can rank and tune.</summary>
    public bool LowerIsBetter => choice.Call((IScore score) => score.Ideal is null);

    /// <inheritdoc cref="Loss(Prediction, double)"/>
    public double? Loss(PredictiveSample forecast, double actual) => Loss(forecast.Prediction, actual);

    /// <summary>The loss of one forecast; null if it lacks what the score needs, such as an interval.</summary>
    public double? Loss(Prediction forecast, double actual)
    {
        try
        {
            CallLog.Count(choice.Name);
            return choice.Instance<IScore>().Loss(forecast, actual) is double loss ? Finite(loss, "loss") : null;
        }
        catch (NotSupportedException) when (!forecast.HasPaths)
        {
            return null;
        }
        catch (Exception fault) when (fault is not (ModelException or OperationCanceledException))
        {
            throw choice.Failure(fault);
        }
    }

    /// <summary>What a target's mean loss is divided by, given its values before the first that was forecast.</summary>
    public double Scale(ReadOnlyMemory<double> history)
    {
        double scale = Finite(choice.Call((IScore score) => score.Scale(history.Span)), "scale");
        return scale >= 0 ? scale : throw new ModelException($"{choice.Plugin} returned a negative scale");
    }

    /// <summary>The score of forecasts with this mean loss; null if the scale is 0.</summary>
    public double? FromMean(double meanLoss, double scale = 1) =>
        scale > 0 ? Finite(choice.Call((IScore score) => score.FromMean(meanLoss / scale)), "score") : null;

    private double Finite(double figure, string what) => double.IsFinite(figure)
        ? figure
        : throw new ModelException(FormattableString.Invariant($"{choice.Plugin} returned a {what} of {figure}"));
}
