using static System.FormattableString;

namespace ModelHost.Results;

/// <summary>Says once what a fitter says of many terms in the same words.</summary>
internal static class LikeMessages
{
    private const int MostRepeats = 2;

    public static IEnumerable<string> Group(Equation equation)
    {
        IReadOnlyList<string> messages = equation.Messages;
        if (messages.Count <= MostRepeats)
        {
            return messages;
        }

        IEnumerable<string> terms = equation.Terms.Select(term => term.Term).Where(name => name != "");
        string[] names = [.. terms.OrderByDescending(name => name.Length)];
        return messages.GroupBy(message => SubjectOf(message) is null ? message : Pattern(message)).SelectMany(alike =>
            alike.Count() > MostRepeats && SubjectOf(alike.Last()) is string last
                ? [Invariant($"{alike.First()}, and likewise {alike.Count() - 1} more terms up to {last}")]
                : alike.AsEnumerable());

        string? SubjectOf(string message) =>
            Array.Find(names, name => message.StartsWith(name + " ", StringComparison.Ordinal));

        string Pattern(string message) =>
            names.Append(", ").Aggregate(message, (rest, name) => rest.Replace(name, "", StringComparison.Ordinal));
    }
}
