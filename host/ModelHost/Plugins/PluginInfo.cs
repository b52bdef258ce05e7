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
}

/// <summary>A plugin that a study can name. An outside one is loaded when its class is first asked for.</summary>
internal sealed class PluginInfo
{
    private readonly PluginDeclaration declared;
    private readonly Lazy<Type> type;

    /// <summary>Stands for a class that is loaded already.</summary>
    public PluginInfo(PluginKind kind, string name, string description, Type loaded, PluginFile file)
    {
        declared = new PluginDeclaration(kind, name, description, file, () => loaded)
        {
            Version = loaded.Assembly.GetName().Version,
        };
        type = new Lazy<Type>(loaded);
    }

    /// <summary>Stands for a plugin none of whose code runs before <paramref name="announce"/> has been told.</summary>
    public PluginInfo(PluginDeclaration declared, Action<string>? announce)
    {
        this.declared = declared;
        type = new Lazy<Type>(() =>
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

    public bool IsLoaded => type.IsValueCreated;

    public bool MayHaveOptions => declared.MayHaveOptions;

    /// <exception cref="InputException">It fails to load.</exception>
    public Type Type => type.Value;

    /// <summary>The record that the constructor takes, if it takes one.</summary>
    /// <exception cref="InputException">It fails to load.</exception>
    public Type? OptionsType => MayHaveOptions ? OptionsOf(Type) : null;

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

    public override string ToString() => $"{Option.KeyOf(Kind.ToString())} '{Name}'";

    private static Type? OptionsOf(Type plugin) => plugin.GetConstructors()
        .SelectMany(constructor => constructor.GetParameters())
        .Select(parameter => parameter.ParameterType)
        .FirstOrDefault(typeof(PluginOptions).IsAssignableFrom);

    private Type Load()
    {
        try
        {
            // The defaults of its options are its code too, and every use of it begins with them.
            Type loaded = declared.Load();
            _ = OptionsOf(loaded) is { } record ? Activator.CreateInstance(record, nonPublic: true) : null;
            return loaded;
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
