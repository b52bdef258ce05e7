using System.ComponentModel.Composition;

namespace ModelHost.Abstractions;

/// <summary>Exports a class as a plugin, under the name that study files use.</summary>
/// <remarks>
/// The class needs one public constructor, which may take a <see cref="PluginOptions"/> record and any service
/// registered with the host. One instance serves many threads at once, so it must keep no mutable state.
/// </remarks>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public abstract class PluginAttribute : ExportAttribute
{
    private protected PluginAttribute(Type contract, string name, string description)
        : base(contract)
    {
        Name = name;
        Description = description;
    }

    /// <summary>The name in study files: lower case, with hyphens between words.</summary>
    public string Name { get; }

    /// <summary>One line for <c>modelhost plugins</c>.</summary>
    public string Description { get; }
}

/// <summary>Exports an <see cref="ISmoother"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class SmootherAttribute(string name, string description)
    : PluginAttribute(typeof(ISmoother), name, description);

/// <summary>Exports an <see cref="ISelector"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class SelectorAttribute(string name, string description)
    : PluginAttribute(typeof(ISelector), name, description);

/// <summary>Exports an <see cref="IFitter"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FitterAttribute(string name, string description)
    : PluginAttribute(typeof(IFitter), name, description);

/// <summary>Exports an <see cref="IForecaster"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ForecasterAttribute(string name, string description)
    : PluginAttribute(typeof(IForecaster), name, description);

/// <summary>Exports an <see cref="IVariance"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class VarianceAttribute(string name, string description)
    : PluginAttribute(typeof(IVariance), name, description);

/// <summary>Exports an <see cref="IFamily"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FamilyAttribute(string name, string description)
    : PluginAttribute(typeof(IFamily), name, description);

/// <summary>Exports an <see cref="ITest"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class TestAttribute(string name, string description)
    : PluginAttribute(typeof(ITest), name, description);

/// <summary>Exports an <see cref="IScore"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ScoreAttribute(string name, string description)
    : PluginAttribute(typeof(IScore), name, description);

/// <summary>Exports an <see cref="ITransform"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class TransformAttribute(string name, string description)
    : PluginAttribute(typeof(ITransform), name, description);

/// <summary>Exports an <see cref="ICombiner"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class CombinerAttribute(string name, string description)
    : PluginAttribute(typeof(ICombiner), name, description);

/// <summary>Exports an <see cref="IValidation"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ValidationSchemeAttribute(string name, string description)
    : PluginAttribute(typeof(IValidation), name, description);
