namespace ModelHost.Abstractions;

/// <summary>A measure of how forecasts fared. Only <see cref="Loss"/> has to be written.</summary>
/// <remarks>
/// The score of many forecasts is <see cref="FromMean"/> of their mean loss, divided first by the <see cref="Scale"/>.
/// </remarks>
public interface IScore
{
    /// <summary>
    /// Null if lower is better. Otherwise the value that the score should be near, as a bias should be near 0. Such a
    /// score cannot rank or tune.
    /// </summary>
    double? Ideal => null;

    /// <summary>The loss of one forecast, on the scale of the data.</summary>
    /// <param name="forecast">The forecast of one target at one step.</param>
    /// <param name="actual">What was then observed. It is finite.</param>
    /// <returns>A finite number, or null if the forecast lacks what the score needs, such as an interval.</returns>
    double? Loss(Prediction forecast, double actual);

    /// <summary>What the mean loss is divided by, so that series of different sizes can be compared.</summary>
    /// <param name="history">The target's values before the first one that was forecast, with NaN at holes.</param>
    /// <returns>A finite number that is not negative. With 0 the series has no score.</returns>
    double Scale(ReadOnlySpan<double> history) => 1;

    /// <summary>Turns the scaled mean loss into the score, as a square root does. It must keep the order.</summary>
    double FromMean(double meanLoss) => meanLoss;
}

/// <summary>A score that comes with tests of the forecasts.</summary>
public interface ITestedScore : IScore
{
    /// <summary>Tests one model's forecasts of one target at one step. The results are rows of tests.csv.</summary>
    /// <param name="losses">A loss for each origin, in time order, with NaN where there was no forecast.</param>
    /// <param name="stride">
    /// Forecasts this many origins apart do not overlap: the earlier outcome was known when the later forecast was
    /// made. It is 1 for forecasts of one step. The losses of nearer ones are dependent even under the true model.
    /// </param>
    /// <exception cref="ModelException">There are too few, say. The message takes the results' place.</exception>
    IReadOnlyList<TestResult> Test(ReadOnlySpan<double> losses, int stride);
}
