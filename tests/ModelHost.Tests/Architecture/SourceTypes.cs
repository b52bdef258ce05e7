using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ModelHost.Tests.Architecture;

/// <summary>A type, and the file that declares it, as a path from the repository's root.</summary>
internal sealed record SourceType(string Namespace, string Name, bool IsNested, string File);

/// <summary>Finds the types that the repository's source declares.</summary>
internal static class SourceTypes
{
    public static IEnumerable<SourceType> In(string folder) =>
        from path in Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
        let file = Path.GetRelativePath(Repository.PathOf(""), path).Replace('\\', '/')
        where !file.Contains("/obj/") && !file.Contains("/bin/")
        from node in CSharpSyntaxTree.ParseText(File.ReadAllText(path)).GetRoot().DescendantNodes()
        let name = NameOf(node)
        where name is not null
        select new SourceType(
            $"{node.FirstAncestorOrSelf<BaseNamespaceDeclarationSyntax>()?.Name}",
            name,
            node.Parent is BaseTypeDeclarationSyntax,
            file);

    private static string NameOf(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax type => type.Identifier.Text,
        _ => null,
    };
}
