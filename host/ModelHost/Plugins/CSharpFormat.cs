namespace ModelHost.Plugins;

/// <summary>Plugins in a lone .cs file. Compiling it runs none of its code.</summary>
internal sealed class CSharpFormat(SourceCache cache, AssemblyLoader loader) : IPluginFormat
{
    public string Extension => ".cs";

    public IReadOnlyList<PluginDeclaration> Read(PluginFile file) => cache.Compile(file) is { } image
        ? AssemblyDeclarations.Read(new MemoryStream(image), file, () => loader.Load(file, image))
        : [];
}
