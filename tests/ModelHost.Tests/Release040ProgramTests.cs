using System.Reflection;
using Mono.Cecil;

namespace ModelHost.Tests;

/// <summary>A program that was compiled against release 0.4.0, and is run without compiling it again.</summary>
public class Release040ProgramTests
{
    private static readonly string Program =
        Repository.PathOf("tests/ModelHost.Tests/Fixtures/release-0.4.0/program/OldProgram.dll");

    [Fact]
    public void It_looks_in_the_host_for_types_that_are_forwarded_from_there()
    {
        using var module = ModuleDefinition.ReadModule(Program);
        string[] sought = [.. module.GetTypeReferences().Where(t => t.Scope.Name == "ModelHost").Select(t => t.Name)];
        string[] moved = [nameof(InputError), nameof(InputException), nameof(Place)];

        Assert.Equal(moved, moved.Intersect(sought));
        Assert.Equal(moved, moved.Intersect(typeof(Study).Assembly.GetForwardedTypes().Select(type => type.Name)));
    }

    [Fact]
    public void It_reads_runs_forecasts_and_catches_refusals()
    {
        using var folder = new ScratchFolder();
        MethodInfo run = Assembly.LoadFrom(Program).GetType("OldProgram").GetMethod("Run");

        string[] said = [.. (IEnumerable<string>)run.Invoke(null, [folder.Root])];

        // Its series is the squares of 0 to 29, modulo 11.
        string[] expected =
        [
            "read 1992,4", "ran with 0 failures", "forecast 5", "0 plugins at fault", "refused study.yaml 3 15",
            "refused absent.csv 0 0", "refused own.txt 2 5", "own.txt:2:5: wrong\nwrong", "True True",
        ];
        Assert.Equal(expected, said);
    }
}
