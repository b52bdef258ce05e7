using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace ModelHost.Plugins;

/// <summary>Compiles a lone .cs file as a new SDK project would, with the shared libraries at hand.</summary>
internal static class SourceCompiler
{
    private const int MostErrors = 10;

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <summary>The framework and the packages that a lone file may use.</summary>
    public static IEnumerable<string> StandardReferences =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Where(path =>
            path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal)
            || SharedLibraries.Names.Contains(Path.GetFileNameWithoutExtension(path)));

    /// <summary>The image of the assembly.</summary>
    /// <exception cref="InputException">It does not compile. Each error has its line and column.</exception>
    public static byte[] Compile(string source, PluginFile file) =>
        Contracts.Assembly.Location is ""
            ? throw new InputException(
                new Place(file.Path),
                "a program published as a single file cannot compile plugins. Build this one as a project")
            : Compile(
                source,
                file.Path,
                StandardReferences.Concat(file.Dependencies.Where(IsManaged)).DistinctBy(Path.GetFileName));

    /// <inheritdoc cref="Compile(string, PluginFile)"/>
    public static byte[] Compile(string source, string path, IEnumerable<string> references)
    {
        SyntaxTree tree = Parse(source, path);
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            [tree, Parse(ImplicitUsings, "")],
            references.Select(reference => MetadataReference.CreateFromFile(reference)),
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: DefinesDebug(tree) ? OptimizationLevel.Debug : OptimizationLevel.Release,
                allowUnsafe: true,
                deterministic: true,
                nullableContextOptions: NullableContextOptions.Annotations));

        using var image = new MemoryStream();
        var withLines = new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded);
        EmitResult result = compilation.Emit(image, options: withLines);
        return result.Success ? image.ToArray() : throw new InputException(
        [
            .. result.Diagnostics
                .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)
                .Take(MostErrors)
                .Select(diagnostic => ErrorOf(diagnostic, path)),
        ]);
    }

    private static SyntaxTree Parse(string text, string path) =>
        CSharpSyntaxTree.ParseText(text, path: path, encoding: Encoding.UTF8);

    // Only unoptimised code knows the exact line of every exception.
    private static bool DefinesDebug(SyntaxTree tree) => tree.GetRoot().GetLeadingTrivia().Any(trivia =>
        trivia.GetStructure() is DefineDirectiveTriviaSyntax { IsActive: true, Name.Text: "DEBUG" });

    private static InputError ErrorOf(Diagnostic diagnostic, string path)
    {
        var start = diagnostic.Location.GetLineSpan().StartLinePosition;
        return new InputError(
            diagnostic.Location.IsInSource ? new Place(path, start.Line + 1, start.Character + 1) : new Place(path),
            $"error {diagnostic.Id}: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}");
    }

    private static bool IsManaged(string library)
    {
        try
        {
            AssemblyName.GetAssemblyName(library);
            return true;
        }
        catch (BadImageFormatException)
        {
            return false;
        }
    }
}
