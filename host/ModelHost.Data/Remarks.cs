namespace ModelHost.Data;

/// <summary>What the reader decided for itself, each with the study key that overrules it.</summary>
internal sealed class Remarks
{
    private readonly List<string> guesses = [];
    private readonly List<string> warnings = [];
    private bool flagged;

    public IReadOnlyList<string> Guesses => guesses;

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Advice for a column with no values, if rows that may hold them were left out.</summary>
    public string RowsLeftOut { get; set; } = "";

    public void Guess(string what, string setting) => AddOnce(guesses, $"{what} (`{setting}`)");

    /// <summary>Records a decision that changes the data, or could well be wrong.</summary>
    public void Warn(string message) => AddOnce(warnings, message);

    /// <summary>Warns of the first flag that is met, which stands for all.</summary>
    public void WarnOfFlag(string example, int line)
    {
        if (!flagged)
        {
            flagged = true;
            Warn(Phrase.Of($"values have flags, such as {Phrase.Quote(example)} on line {line}. ")
                + "The numbers were read without them, and a flag in place of a number is a missing value.");
        }
    }

    private static void AddOnce(List<string> remarks, string remark)
    {
        if (!remarks.Contains(remark))
        {
            remarks.Add(remark);
        }
    }
}
