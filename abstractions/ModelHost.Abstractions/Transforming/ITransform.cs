namespace ModelHost.Abstractions;

/// <summary>
/// Changes a target before a model is fitted, and changes its forecasts back. For a function and its inverse, derive
/// from <see cref="ValueTransform"/>.
/// </summary>
public interface ITransform
{
    /// <summary>
    /// How many earlier rows a transformed value reads, as a difference does. It may be NaN if one of them is missing.
    /// </summary>
    int Memory => 0;

    /// <summary>Estimates whatever the transform needs, from the rows that are being fitted.</summary>
    /// <param name="values">One target, with NaN at holes.</param>
    /// <param name="start">The time of the first row, as in <see cref="Frame.Start"/>.</param>
    /// <param name="period">The rows in the data's own season, if their times show one.</param>
    /// <exception cref="ModelException">These rows cannot be fitted. Only this model fails.</exception>
    /// <exception cref="DomainException">A value cannot be transformed.</exception>
    FittedTransform Fit(ReadOnlySpan<double> values, long start, int? period);

    /// <summary>Restores a map that this transform made, usually as <c>saved.Read&lt;MyMap&gt;()</c>.</summary>
    ISeriesMap Load(SavedPredictor saved);
}

/// <summary>The immutable result of fitting a transform.</summary>
/// <param name="Map">The transform with its estimates, which is what gets saved.</param>
public sealed record FittedTransform(ISeriesMap Map)
{
    /// <summary>The estimates that take variation out of the residuals, beyond a model's own constant.</summary>
    public int DegreesOfFreedom { get; init; }

    /// <summary>What the transform chose, if it had a choice.</summary>
    public Finding? Finding { get; init; }

    /// <summary>What reports call the step, if not by its plugin's name. Empty if it chose to do nothing.</summary>
    public string? Name { get; init; }
}

/// <summary>
/// Maps a series to the modelling scale, and paths back. Write it as an immutable record, which is saved as an
/// <see cref="IPredictor"/> is. It is called from several threads at once.
/// </summary>
public interface ISeriesMap
{
    /// <summary>
    /// Gives a value for each row, which depends on no later row. The series may go on past the rows that were fitted.
    /// </summary>
    /// <param name="values">One target, with NaN at holes, which stay NaN.</param>
    /// <param name="start">The time of the first row.</param>
    /// <exception cref="DomainException">A value cannot be transformed.</exception>
    double[] Apply(ReadOnlySpan<double> values, long start);

    /// <summary>Maps one target's paths back, in place.</summary>
    /// <param name="paths">The paths, whose first step follows the last row of <paramref name="past"/>.</param>
    /// <param name="target">Which target.</param>
    /// <param name="past">The rows up to the origin, as they were before this transform.</param>
    /// <exception cref="MissingValueException">It needs a value that the past lacks.</exception>
    void Invert(SamplePaths paths, int target, Frame past);

    /// <summary>Maps one value back, such as a threshold. It is null if that takes its time or its past.</summary>
    double? Undo(double value) => null;
}

/// <summary>
/// A transform that keeps the data's scale, and replaces some values or leaves out the first rows by making them NaN.
/// Where it comes first in a chain, the host names those rows once for each series.
/// </summary>
public interface ICleaningTransform : ITransform
{
    /// <summary>What takes a wild value's place, as in "the median of the five values before".</summary>
    string Replacement { get; }
}

/// <summary>A value that a transform cannot take. The host names its column and time, and its line in a file.</summary>
/// <param name="row">Its position among the values given.</param>
/// <param name="message">The rest of the sentence, as in "is -3, which has no log", and the way out.</param>
public sealed class DomainException(int row, string message) : Exception(message)
{
    /// <summary>The value's position among those given.</summary>
    public int Row => row;
}
