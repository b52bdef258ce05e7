namespace ModelHost.Tests.Architecture;

/// <summary>A type's name alone says which type is meant, whatever its namespace, assembly or enclosing type.</summary>
public class NameTests
{
    private static readonly string[] Folders = ["abstractions", "host", "plugins"];

    [Fact]
    public void No_two_types_share_a_name()
    {
        // A file such as Holdout.Residuals.cs holds a further part of its type.
        SourceType[] types = [.. Folders.SelectMany(SourceTypes.In)];
        string[] shared =
        [
            .. from type in types
               where !Path.GetFileNameWithoutExtension(type.File).StartsWith($"{type.Name}.", StringComparison.Ordinal)
               group type.File by type.Name into files
               where files.Count() > 1
               select $"{files.Key}: {string.Join(", ", files)}",
        ];

        Assert.Contains(types, type => type.Name == nameof(Study));
        Assert.True(shared.Length == 0, string.Join('\n', shared));
    }
}
