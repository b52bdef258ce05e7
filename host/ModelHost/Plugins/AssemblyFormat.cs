using System.Reflection;

namespace ModelHost.Plugins;

/// <summary>Plugins in a built assembly.</summary>
internal sealed class AssemblyFormat(AssemblyLoader loader) : IPluginFormat
{
    public string Extension => ".dll";

    public IReadOnlyList<PluginDeclaration> Read(PluginFile file)
    {
        IReadOnlyList<AssemblyName> references = ReferencesOf(file);
        RefuseLaterContracts(file, references);
        return references.Any(used => used.Name == Contracts.Name)
            ? AssemblyDeclarations.Read(File.OpenRead(file.Path), file, () => loader.Load(file, references))
            : [];
    }

    private static IReadOnlyList<AssemblyName> ReferencesOf(PluginFile file)
    {
        try
        {
            return Contracts.ReferencesOf(file.Path);
        }
        catch (BadImageFormatException)
        {
            bool expected = file.IsNamed || File.Exists(Path.ChangeExtension(file.Path, ".deps.json"));
            return expected ? throw new InputException(new Place(file.Path), "it is not a .NET assembly") : [];
        }
    }

    private static void RefuseLaterContracts(PluginFile file, IReadOnlyList<AssemblyName> references)
    {
        AssemblyName? newer = references.FirstOrDefault(used =>
            (used.Name == Contracts.Name || used.Name == SharedLibraries.Numerics)
            && !Contracts.AreCompatible(used.Version!, Contracts.Version));
        if (newer is not null)
        {
            string offered = Contracts.Version.ToString(3);
            throw new InputException(
                new Place(file.Path),
                $"it was built for {newer.Name} {newer.Version!.ToString(3)}, and this ModelHost has {offered}. "
                + $"Update ModelHost, or build the plugin against {offered}");
        }
    }
}
