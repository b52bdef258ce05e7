namespace ModelHost.Abstractions;

/// <summary>The base of a plugin's options: a record of <c>init</c> properties with visible defaults.</summary>
/// <remarks>
/// <para>
/// Binding, error messages, <c>modelhost plugins</c> and the JSON Schema all come from the record. A property
/// <c>MaxSteps</c> is the key <c>max-steps</c>. Give each a <c>[Description]</c> and, for numbers, a <c>[Range]</c>;
/// mark one that has no default <c>required</c>.
/// </para>
/// <para>
/// A property may be a <see cref="bool"/>, <see cref="int"/>, <see cref="double"/>, <see cref="string"/>, enum,
/// <see cref="IntRange"/>, <see cref="Interval"/>, <see cref="Term"/>, a nested record, an
/// <see cref="IReadOnlyList{T}"/> of these, or an <see cref="IReadOnlyDictionary{TKey, TValue}"/> from names to them.
/// A list given for a property that holds one value makes one model or test per item.
/// </para>
/// </remarks>
public abstract record PluginOptions
{
    /// <summary>Finds faults that no range can express, such as two options that exclude each other.</summary>
    public virtual IEnumerable<OptionFault> Validate() => [];

    /// <summary>
    /// Finds options that the others leave with no effect, each with a reason such as "`period` is 1". A study that
    /// gives one gets a warning, and runs.
    /// </summary>
    public virtual IEnumerable<OptionFault> FindIdle() => [];

    /// <summary>The names, besides the data's columns, that this model's expressions may use.</summary>
    public virtual IEnumerable<string> DeclareParameters() => [];
}

/// <summary>A fault in a plugin's options, which the host reports at the key's line and column.</summary>
/// <param name="Property">The name of the property at fault.</param>
/// <param name="Message">The cause and the way out.</param>
public sealed record OptionFault(string Property, string Message);
