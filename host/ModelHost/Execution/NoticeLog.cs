namespace ModelHost.Execution;

/// <summary>Failures or messages of a run. Equal ones are kept once, with their number.</summary>
internal sealed class NoticeLog
{
    private const int MostNotices = 100, MostOmittedValues = 10;

    private readonly OrderedDictionary<string, Notice> notices = [], omissions = [], values = [];

    public IReadOnlyList<Notice> All => [.. values.Values, .. omissions.Values, .. notices.Values];

    public void Add(string text, string? model = null, string series = "")
    {
        if (notices.Count >= MostNotices && !notices.ContainsKey(text))
        {
            text = "others; see the tables";
        }

        Count(notices, text, new Notice(text, model, series, 1));
    }

    /// <summary>Says that a model or a test was skipped. Each is kept once, with its first cause.</summary>
    public void AddOmission(string subject, string text, string? model, string series) =>
        Count(omissions, subject, new Notice(text, model, series, 1) { IsOmission = true });

    /// <summary>Says that values of a series were set aside. After the first few, these are only counted.</summary>
    public void AddOmittedValues(string text, string series) => Count(
        values,
        values.Count < MostOmittedValues ? $"{series}\0{text}" : "",
        new Notice(text, null, series, 1) { IsOmission = true });

    private static void Count(OrderedDictionary<string, Notice> log, string key, Notice notice) =>
        log[key] = log.TryGetValue(key, out Notice? first) ? first with { Count = first.Count + 1 } : notice;
}
