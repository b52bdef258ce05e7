using ModelHost.Data;
using ModelHost.Results;
using ModelHost.Studies;

namespace ModelHost;

/// <summary>How <see cref="SeriesFile.Read"/> reads a file. Whatever is left out is guessed.</summary>
public sealed record SeriesFileOptions
{
    /// <summary>
    /// Values for any of <see cref="SeriesFile.Keys"/>, such as a dictionary. A list is written <c>year,month</c>, or
    /// as a key that is repeated.
    /// </summary>
    public IEnumerable<KeyValuePair<string, string>> DataKeys { get; init; } = [];

    /// <summary>The columns to read: by default, all that hold numbers.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Given a line for the user on each guess and doubt, even if the values then cannot be read.</summary>
    public Action<string>? Log { get; init; }
}

/// <summary>The series of a data file, as a study would understand them.</summary>
public sealed class SeriesFile
{
    private readonly IReadOnlyList<TimeSeries> series;

    private SeriesFile(IReadOnlyList<TimeSeries> series) => this.series = series;

    /// <summary>The keys of a study's <c>data</c> that say how to read a file.</summary>
    public static IReadOnlyList<OptionDescription> Keys { get; } = OptionDescription.Of(typeof(DataOptions));

    /// <summary>Reads a file, or standard input if the path is <c>-</c>.</summary>
    /// <exception cref="InputException">The file cannot be understood, or a key does not suit it.</exception>
    public static SeriesFile Read(
        string path, SeriesFileOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SeriesFileOptions();
        DataOptions keys = DataKeys.Bind(options.DataKeys);
        return new(DataKeys.PlacingFaults(() => Tabulate(DataReader.Read(path, keys, cancellation), options)));
    }

    /// <summary>Writes plain CSV in UTF-8, as <c>modelhost data</c> does.</summary>
    public void WriteCsv(Stream output, CancellationToken cancellation = default) =>
        CleanCsv.Write(series, output, cancellation);

    // The guesses are told even if the values then fail, since a wrong guess is often the cause.
    private static IReadOnlyList<TimeSeries> Tabulate(DataFile file, SeriesFileOptions options)
    {
        try
        {
            return file.Tabulate(options.Columns.Count > 0 ? options.Columns : file.NumericColumns);
        }
        finally
        {
            string[] text = options.Columns.Count > 0 ? [] : [.. file.Columns.Except(file.NumericColumns)];
            IEnumerable<string> remarks = file.Guesses.Select(guess => $"guess: {guess}")
                .Concat(text.Length > 0 ? [$"note: columns without numbers are not shown: {Phrase.List(text)}"] : [])
                .Concat(file.Warnings.Select(warning => $"warning: {warning}"));
            foreach (string remark in remarks)
            {
                options.Log?.Invoke(remark);
            }
        }
    }
}
