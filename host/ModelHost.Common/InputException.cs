namespace ModelHost;

/// <summary>A position in a file. A line or column of 0 is unknown.</summary>
/// <param name="File">The file, as the user named it.</param>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">The column, from 1.</param>
public readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    /// <summary>Writes <c>file:line:column</c>, as compilers do.</summary>
    public override string ToString() => Line == 0 ? File : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}

/// <summary>One fault in what the user gave.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Message">The cause and the way out.</param>
public sealed record InputError(Place Place, string Message)
{
    /// <inheritdoc/>
    public override string ToString() => string.IsNullOrEmpty(Place.File) ? Message : $"{Place}: {Message}";
}

/// <summary>A study, data file, plugin or saved model cannot be used. The message has one line per fault.</summary>
/// <param name="errors">Every fault that was found.</param>
public sealed class InputException(IReadOnlyList<InputError> errors) : Exception(string.Join('\n', errors))
{
    /// <summary>Reports one fault.</summary>
    public InputException(Place place, string message)
        : this([new InputError(place, message)])
    {
    }

    /// <summary>Every fault that was found.</summary>
    public IReadOnlyList<InputError> Errors => errors;
}
