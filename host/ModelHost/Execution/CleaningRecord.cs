using ModelHost.Data;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Execution;

/// <summary>Names the values that the transform <c>clean</c> sets aside, once for a series.</summary>
internal static class CleaningRecord
{
    private const int MostNamed = 5;

    public static void AddTo(JobResult result, FitRows rows, StudyPlan study, Frame data, int target)
    {
        if (!study.Models.OfType<FitPlan>().Select(plan => plan.Transforms).Append(study.Transforms)
            .Any(steps => steps is [CleanStep, ..]))
        {
            return;
        }

        double[] values = data[target].ToArray();
        var cleaning = (Cleaning)new CleanStep().Estimate(values, data.Start, period: null);
        double[] cleaned = cleaning.Apply(values, data.Start);
        string name = Phrase.Quote(data.Names[target]);
        string Time(int row) => data.TimeLabel(data.Start + row);
        if (cleaning.From is long from)
        {
            string text = $"{name} is 0 before {data.TimeLabel(from)}, and `clean` leaves those rows out";
            rows.Write([new Finding("leading zeros", "left out", from - data.Start, text)]);
            result.Messages.Add(new ModelMessage(text, target));
        }

        int[] wild = [.. Enumerable.Range(0, values.Length).Where(row => Math.Abs(cleaned[row] - values[row]) > 0)];
        rows.Write(Array.ConvertAll(wild, row => new Finding(
            "wild value", Time(row), values[row], Phrase.Of($"It is replaced by {cleaned[row]:G6}."))));
        if (wild.Length > 0)
        {
            string named =
                string.Join(", ", wild.Take(MostNamed).Select(row => Phrase.Of($"{Time(row)} ({values[row]:G7})")));
            string more = wild.Length > MostNamed ? Phrase.Of($" and {wild.Length - MostNamed} more times") : "";
            result.Messages.Add(new ModelMessage(
                $"{name} is wild at {named}{more}. `clean` puts the median of the five values before in its place",
                target));
        }
    }
}
