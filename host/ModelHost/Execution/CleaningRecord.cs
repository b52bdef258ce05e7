using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;
using ModelHost.Transforms;

namespace ModelHost.Execution;

/// <summary>Names the values that the study's cleaning transforms set aside, once for a series.</summary>
internal sealed class CleaningRecord
{
    private const int MostNamed = 5;

    private readonly Frame data;
    private readonly List<(string Name, string Replacement, Frame Cleaned)> cleanings = [];

    public CleaningRecord(StudyPlan study, TimeSeries series, Workers workers)
    {
        data = series.Data.Slice(0, series.Observed);
        IEnumerable<TransformStep> cleaners = study.Models.OfType<FitPlan>()
            .Select(plan => plan.Transforms)
            .Append(study.Transforms)
            .SelectMany(steps => steps.Take(1))
            .Where(step => step.Choice.Plugin?.Type.IsAssignableTo(typeof(ICleaningTransform)) is true)
            .Distinct();
        foreach (TransformStep step in cleaners)
        {
            try
            {
                var call = new TransformCall([step.Choice], step.Choice.Name, study.File.TimeLimit);
                cleanings.Add(call.Run(workers, () => (
                    step.Choice.Name,
                    step.Choice.Call((ICleaningTransform cleaner) => cleaner.Replacement),
                    TransformChain.Estimate([step], data, series.Time.Period).Data)));
            }
            catch (ModelException)
            {
                // Each model or test that uses the transform says why.
            }
        }
    }

    public void AddTo(JobResult result, FitRows rows, int target)
    {
        double[] values = cleanings.Count > 0 ? data[target].ToArray() : [];
        string column = Phrase.Quote(data.Names[target]);
        foreach ((string name, string replacement, Frame frame) in cleanings)
        {
            double[] cleaned = frame[target].ToArray();
            int from = 1 + Enumerable.Range(0, values.Length)
                .LastOrDefault(row => double.IsNaN(cleaned[row]) && !double.IsNaN(values[row]), -1);
            if (from > 0)
            {
                (string check, string state) = values[..from].All(value => value == 0)
                    ? (DiagnosticRow.LeadingZeros, "0")
                    : (DiagnosticRow.LeadingRows, "unusable");
                string text = $"{column} is {state} before {Time(from)}, and `{name}` leaves those rows out";
                rows.Write([new Finding(check, "left out", from, text)]);
                result.Messages.Add(new ModelMessage(text, target));
            }

            int[] wild = [.. Enumerable.Range(0, values.Length).Where(row => Math.Abs(cleaned[row] - values[row]) > 0)];
            rows.Write(Array.ConvertAll(wild, row => new Finding(
                DiagnosticRow.WildValue, Time(row), values[row], Phrase.Of($"It is replaced by {cleaned[row]:G6}."))));
            if (wild.Length > 0)
            {
                result.Messages.Add(new ModelMessage(
                    $"{column} is wild at {List(wild, values)}. `{name}` puts {replacement} in its place", target));
            }
        }
    }

    private string Time(int row) => data.TimeLabel(data.Start + row);

    private string List(int[] wild, double[] values) =>
        string.Join(", ", wild.Take(MostNamed).Select(row => Phrase.Of($"{Time(row)} ({values[row]:G7})")))
        + (wild.Length > MostNamed ? Phrase.Of($" and {wild.Length - MostNamed} more times") : "");
}
