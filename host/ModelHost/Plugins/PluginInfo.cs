using System.Reflection;
using ModelHost.Documents;

namespace ModelHost.Plugins;

internal enum PluginKind
{
    Smoother,
    Selector,
    Fitter,
    Forecaster,
    Test,
    Variance,
    Transform,
    Score,
    Combiner,
    Validation,
    Family,
}

/// <summary>A plugin that a study can name. An outside one is loaded when its class is first asked for.</summary>
internal sealed class PluginInfo
{
    private readonly PluginDeclaration declared;
    private readonly Lazy<PluginClass> loaded;

    /// <summary>Stands for a class that is loaded already.</summary>
    public PluginInfo(PluginKind kind, string name, string description, Type type, PluginFile file)
    {
        declared = new PluginDeclaration(kind, name, description, file, () => PluginClass.Of(type))
        {
            Version = type.Assembly.GetName().Version,
        };
        loaded = new Lazy<PluginClass>(declared.Load());
    }

    /// <summary>Stands for a plugin none of whose code runs before <paramref name="announce"/> has been told.</summary>
    public PluginInfo(PluginDeclaration declared, Action<string>? announce)
    {
        this.declared = declared;
        loaded = new Lazy<PluginClass>(() =>
        {
            announce?.Invoke(Announcement);
            return Load();
        });
    }

    public PluginKind Kind => declared.Kind;

    public string Name => declared.Name;

    public string Description => declared.Description;

    public PluginFile File => declared.File;

    public string Version => declared.Version?.ToString(3) ?? "0.0.0";

    /// <summary>Whether its class is marked with this name. That of an instance from a program need not be.</summary>
    public bool IsExported { get; init; } = true;

    /// <summary>Says where it comes from, since its code runs with the user's rights.</summary>
    public string Announcement => $"loading {this} from {File.Path}";

    public bool IsLoaded => loaded.IsValueCreated;

    /// <inheritdoc cref="PluginDeclaration.Computed"/>
    public ComputedNames? Computed => declared.Computed;

    public bool MayHaveOptions => declared.MayHaveOptions;

    /// <exception cref="InputException">It fails to load.</exception>
    public PluginClass Class => loaded.Value;

    /// <exception cref="InputException">It fails to load.</exception>
    public Type Type => Class.Type;

    /// <summary>The processes that it keeps, if it is loaded and keeps any.</summary>
    public IPluginRuntime? Runtime => IsLoaded ? Class.Runtime : null;

    /// <summary>The record of its options, if it has any.</summary>
    /// <exception cref="InputException">It fails to load.</exception>
    public Type? OptionsType => MayHaveOptions ? Class.Options : null;

    /// <summary>Loads it, and gives the cause if that fails.</summary>
    public PluginFault? LoadFault()
    {
        try
        {
            _ = Type;
            return null;
        }
        catch (InputException fault)
        {
            return PluginFault.Of(fault, File).First();
        }
    }

    /// <summary>Starts and ends any process that it runs in, and gives the cause if that fails.</summary>
    public string? RuntimeFault()
    {
        try
        {
            Runtime?.Start();
            Runtime?.Stop();
            return null;
        }
        catch (ModelException fault)
        {
            return $"{this} could not be started: {fault.Message}";
        }
    }

    public override string ToString() => $"{Option.KeyOf(Kind.ToString())} '{Name}'";

    private PluginClass Load()
    {
        try
        {
            // The defaults of its options are its code too, and every use of it begins with them.
            PluginClass plugin = declared.Load();
            _ = plugin.Options is { } record ? Activator.CreateInstance(record, nonPublic: true) : null;
            return plugin;
        }
        catch (Exception fault) when (fault is not InputException)
        {
            PluginFault cause = PluginFault.Of(fault, File).First();
            throw new InputException(cause.Place, cause.Cause);
        }
    }
}

/// <summary>A plugin that could not be loaded, and why.</summary>
internal sealed record PluginFault(Place Place, string Cause)
{
    /// <summary>Explains what reading or loading a file threw.</summary>
    public static IEnumerable<PluginFault> Of(Exception fault, PluginFile file)
    {
        if (fault is InputException refusal)
        {
            return refusal.Errors.Select(error => new PluginFault(error.Place, error.Message));
        }

        Exception cause = ((fault as ReflectionTypeLoadException)?.LoaderExceptions.FirstOrDefault() ?? fault)
            .GetBaseException();
        return [new PluginFault(new Place(file.Path), cause.Message.Trim() + ExceptionText.SourceOf(cause))];
    }

    public override string ToString() => $"{Place}: {Cause}";
}
