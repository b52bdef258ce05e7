namespace ModelHost.Data;

/// <summary>An option does not suit the file. The caller knows where the option was set.</summary>
/// <param name="property">The name of the property of <see cref="DataOptions"/>.</param>
/// <param name="message">The cause and the way out.</param>
internal sealed class DataOptionException(string property, string message) : Exception(message)
{
    public string Property => property;
}
