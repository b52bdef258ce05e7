namespace ModelHost.Execution.Slurm;

/// <summary>The script that each task of the array runs.</summary>
internal static class BatchScript
{
    public static string LogOf(string folder, int shard) => Path.Combine(folder, $"shard-{shard}.log");

    // The shell redirects the log, because Slurm would read % and \ in the path of --output as a pattern.
    public static string For(
        IEnumerable<string> command, int shards, string logFolder, IReadOnlyDictionary<string, string> variables) =>
        $"""
        #!/bin/sh
        exec >>{Quote(logFolder)}/"shard-$SLURM_ARRAY_TASK_ID.log" 2>&1
        {string.Join('\n', Exports(variables))}
        exec {string.Join(' ', command.Select(Quote))} --shard "$SLURM_ARRAY_TASK_ID/{shards}"

        """;

    /// <summary>Makes any text one word to a POSIX shell, with nothing in it expanded.</summary>
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    // Under SBATCH_EXPORT=NONE a task gets none of the submitter's variables, and without these it may not start.
    private static IEnumerable<string> Exports(IReadOnlyDictionary<string, string> variables) =>
        from variable in variables.OrderBy(variable => variable.Key, StringComparer.Ordinal)
        where variable.Key.Split('_') is ["DOTNET", "ROOT", ..] or ["MODELHOST", _, ..]
        where variable.Key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
        select $"export {variable.Key}={Quote(variable.Value)}";
}
