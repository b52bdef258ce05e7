using System.ComponentModel.Composition;
using System.ComponentModel.Composition.Hosting;
using System.ComponentModel.Composition.ReflectionModel;
using System.Reflection;
using ModelHost.Documents;

namespace ModelHost.Plugins;

/// <summary>Finds the plugins that a loaded assembly exports.</summary>
internal static class PluginExports
{
    private static readonly (PluginKind Kind, Type Contract)[] Kinds =
    [
        (PluginKind.Smoother, typeof(ISmoother)),
        (PluginKind.Selector, typeof(ISelector)),
        (PluginKind.Fitter, typeof(IFitter)),
        (PluginKind.Forecaster, typeof(IForecaster)),
        (PluginKind.Test, typeof(ITest)),
        (PluginKind.Variance, typeof(IVariance)),
        (PluginKind.Transform, typeof(ITransform)),
        (PluginKind.Score, typeof(IScore)),
        (PluginKind.Combiner, typeof(ICombiner)),
        (PluginKind.Validation, typeof(IValidation)),
        (PluginKind.Family, typeof(IFamily)),
    ];

    public static Type ContractOf(PluginKind kind) => Array.Find(Kinds, known => known.Kind == kind).Contract;

    /// <exception cref="InputException">An export is malformed, or a plugin class lacks its attribute.</exception>
    public static IReadOnlyList<PluginInfo> Of(Assembly assembly, PluginFile file) =>
        // The built-in plugins are known to be public, which spares start-up the loading of their other types.
        Of(file.IsBuiltIn ? assembly.GetExportedTypes() : assembly.GetTypes(), file);

    /// <inheritdoc cref="Of(Assembly, PluginFile)"/>
    public static IReadOnlyList<PluginInfo> Of(Type[] types, PluginFile file)
    {
        using var catalog = new TypeCatalog(types);
        List<PluginInfo> plugins = [];
        foreach (var part in catalog)
        {
            foreach (var export in part.ExportDefinitions)
            {
                int index = Array.FindIndex(
                    Kinds, kind => AttributedModelServices.GetContractName(kind.Contract) == export.ContractName);
                if (index >= 0 && export.Metadata.TryGetValue(nameof(PluginAttribute.Name), out object? name))
                {
                    export.Metadata.TryGetValue(nameof(PluginAttribute.Description), out object? description);
                    var plugin = new PluginInfo(
                        Kinds[index].Kind,
                        name as string ?? "",
                        description as string ?? "",
                        ReflectionModelServices.GetPartType(part).Value,
                        file);
                    Verify(plugin, Kinds[index].Contract);
                    plugins.Add(plugin);
                }
            }
        }

        if (plugins.Count == 0)
        {
            RefuseUnmarked(types, file);
        }

        return plugins;
    }

    /// <exception cref="InputException">A study could not give the name.</exception>
    public static void VerifyName(PluginKind kind, string name, PluginFile file)
    {
        if (!IsName(name))
        {
            throw new InputException(
                new Place(file.Path),
                $"{Option.KeyOf($"{kind}")} '{name}' needs a name in lower case with hyphens, such as 'my-method'");
        }
    }

    /// <summary>The refusal of a class that has a contract and no attribute.</summary>
    public static InputException Unmarked(string type, PluginKind kind, PluginFile file) =>
        new(new Place(file.Path), $"{type} is not exported. Mark it {MarkFor(kind)}");

    /// <summary>An example of the attribute that exports a contract.</summary>
    public static string MarkFor(PluginKind kind) => $"[{AttributeOf(kind)}(\"name\", \"What it is.\")]";

    // .NET has a ValidationAttribute of its own, in the namespace that every plugin with options uses.
    public static string AttributeOf(PluginKind kind) => kind == PluginKind.Validation ? $"{kind}Scheme" : $"{kind}";

    private static void Verify(PluginInfo plugin, Type contract)
    {
        VerifyName(plugin.Kind, plugin.Name, plugin.File);
        string type = plugin.Type.Name;
        string? fault =
            !contract.IsAssignableFrom(plugin.Type) ? $"{type} is marked [{plugin.Kind}] but is no {contract.Name}"
            : plugin.Type.GetConstructors().Length == 0 ? $"{type} needs a public constructor"
            : null;
        if (fault is not null)
        {
            throw new InputException(new Place(plugin.File.Path), fault);
        }
    }

    public static bool IsName(string name) => name.Length > 0
        && char.IsAsciiLetterLower(name[0])
        && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-');

    private static void RefuseUnmarked(Type[] types, PluginFile file)
    {
        foreach ((PluginKind kind, Type contract) in Kinds)
        {
            if (types.Where(contract.IsAssignableFrom).FirstOrDefault(type => type.IsPublic && !type.IsAbstract)
                is { Name: var name })
            {
                throw Unmarked(name, kind, file);
            }
        }
    }
}
