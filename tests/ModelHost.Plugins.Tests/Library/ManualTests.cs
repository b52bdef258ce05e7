using System.Globalization;
using System.Reflection;

namespace ModelHost.Plugins.Tests.Library;

public class ManualTests
{
    [Fact]
    public void The_manual_names_every_public_type_of_the_built_in_plugins_with_its_namespace()
    {
        string[] lines = File.ReadAllLines(Repository.PathOf("docs/library.md"));
        IEnumerable<Type> types = new StudyHost().Plugins.Load(folder: null).Plugins
            .SelectMany(plugin => plugin.Type.Assembly.GetExportedTypes())
            .Where(type => !type.IsAbstract)
            .Distinct();

        Assert.All(types, type => Assert.Contains(
            lines,
            line => line.StartsWith($"| `{type.Namespace["ModelHost.".Length..]}` |", StringComparison.Ordinal)
                && line.Contains($"`{type.Name}`")));
    }

    [Fact]
    public void The_programs_in_the_manual_compile_and_print_what_the_manual_says()
    {
        string[] references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator);
        string[] programs = Manual.Blocks("docs/library.md", "csharp");
        string[] printed = Manual.Blocks("docs/library.md", "text");

        Assert.Equal(programs.Length, printed.Length);
        Assert.All(programs, (program, index) =>
        {
            // A program is its usings, its statements, and then any classes of its own.
            string[] parts = program.Split("\n\n", 2);
            int classes = parts[1].IndexOf("\n[", StringComparison.Ordinal) is >= 0 and int at ? at : parts[1].Length;
            string source = $$"""
                {{parts[0]}}
                public static class Example
                {
                    public static void Run(TextWriter Console) { {{parts[1][..classes]}} }
                }
                {{parts[1][classes..]}}
                """;
            using var output = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };

            Assembly compiled = Assembly.Load(SourceCompiler.Compile(source, $"Example{index}.cs", references));
            compiled.GetType("Example").GetMethod("Run").Invoke(null, [output]);

            Assert.Equal(printed[index], output.ToString());
        });
    }
}
