using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Evaluation;
using ModelHost.Plugins;
using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Auto;

/// <summary>How a candidate fared in the rehearsal.</summary>
/// <param name="Candidate">The candidate.</param>
/// <param name="Loss">Its mean absolute error over that of the best linear candidate; null if it has none.</param>
/// <param name="Fault">Why these data cannot serve it, if they cannot.</param>
internal sealed record RehearsalResult(CandidateModel Candidate, double? Loss, string? Fault);

/// <summary>
/// Tries tests and candidates on the rows before the backtest, so that the study holds only what can run and its pool
/// only what can forecast. A candidate is fitted to the first three quarters of those rows, and forecasts the rest.
/// </summary>
internal sealed class Rehearsal(AutoData data, PluginCatalog catalog, Workers workers)
{
    private const long Seed = 1;
    private const int MostOrigins = 200, LongestHorizon = 12;

    private readonly Specification columns = new() { Targets = data.Targets };

    /// <summary>From how many origins each candidate forecasts.</summary>
    public int Origins => data.Examined.Sum(OriginsIn);

    public IReadOnlyList<RehearsalResult> Score(IReadOnlyList<CandidateModel> candidates)
    {
        var errors = new Dictionary<ForecastKey, double>[candidates.Count];
        string?[] faults = new string?[candidates.Count];
        workers.For(candidates.Count, i => faults[i] = FaultOf(() => errors[i] = Errors(candidates[i])));

        // Candidates are compared on the forecasts that all of them made.
        Dictionary<ForecastKey, double>[] scored = [.. errors.Where(one => one?.Count > 0)];
        ForecastKey[] shared =
            [.. (scored.FirstOrDefault() ?? []).Keys.Where(c => scored.All(one => one.ContainsKey(c)))];
        double?[] losses = [.. errors.Select(one => one?.Count > 0 && shared.Length > 0 ? Loss(one, shared) : null)];
        double? best = losses.Where((_, i) => candidates[i].IsLinear).Min();
        return [.. candidates.Select((candidate, i) => new RehearsalResult(candidate, losses[i] / best, faults[i]))];
    }

    /// <summary>Why a test cannot run after the given transforms, or null if it can.</summary>
    public string? FaultOfTest(string text, string transforms) => FaultOf(() =>
    {
        var binder = new Binder();
        var choices = new ChoiceReader(catalog, binder);
        IReadOnlyList<Choice> tests = choices.Read(DocumentReader.Parse(text, "test"), PluginKind.Test);
        var steps = TransformReader.Read(DocumentReader.Parse(transforms, "transform"), choices, binder);
        binder.ThrowIfFaulty();
        foreach (TimeSeries series in data.Examined)
        {
            Frame frame = TransformChain.Estimate(steps, series.Data, series.Time.Period).Data;
            foreach ((int target, string name) in data.Targets.Index())
            {
                var input = new TestInput { Data = new Frame([name], 1, [frame[target]]), Random = new(Seed) };
                tests.ToList().ForEach(test => TestedValues.Run(test, input));
            }
        }
    });

    private static string? FaultOf(Action attempt)
    {
        try
        {
            attempt();
            return null;
        }
        catch (InputException fault)
        {
            return fault.Errors[0].Message;
        }
        catch (ModelException fault)
        {
            return fault.Message;
        }
    }

    // The geometric mean over series and targets, which no one's units can sway. Exact forecasts tie.
    private static double? Loss(Dictionary<ForecastKey, double> errors, ForecastKey[] cells) => Math.Exp(
        cells.GroupBy(cell => (cell.Series, cell.Target)).Average(one => Math.Log(one.Average(cell => errors[cell]))));

    private int OriginsIn(TimeSeries series) =>
        Math.Clamp(series.Observed / 4, 1, MostOrigins / Math.Min(data.Examined.Count, 4));

    private Dictionary<ForecastKey, double> Errors(CandidateModel candidate)
    {
        FitPlan plan = DefinitionReader.ReadOne(candidate.Model, columns, data.FewestRows, catalog);
        foreach (TimeSeries series in data.Series)
        {
            RequireUsable(plan, series);
        }

        Dictionary<ForecastKey, double> errors = [];
        foreach ((int index, TimeSeries series) in data.Examined.Index())
        {
            int origins = OriginsIn(series);
            var fold = new Fold(..^origins, series.Observed - origins - 1, origins);
            var trainer = new Trainer(series, Seed, workers) { ForIntervals = false };
            Training training;
            try
            {
                training = trainer.Train(plan, fold.Rows);
            }
            catch (ModelException)
            {
                // Too few rows to rehearse on may still be enough to fit. If not, this throws again.
                trainer.Train(plan, ..);
                continue;
            }

            int horizon = Math.Min(data.Horizon, LongestHorizon);
            foreach ((double actual, _, _, ForecastError error) in
                new Backtest(series, horizon, Seed).Run(training.Members, fold, workers).Forecasts)
            {
                double rounding = 1e-12 * Math.Abs(actual) + 1e-300;
                errors[new ForecastKey(index, error.Target, error.Origin, error.Step)] =
                    Math.Abs(error.OfMedian) + rounding;
            }
        }

        return errors;
    }

    // What would have the whole study refused, or fail the model's last forecast.
    private void RequireUsable(FitPlan plan, TimeSeries series)
    {
        TransformChain.Estimate(plan.Transforms, series.Data.Slice(0, series.Observed - data.Last), series.Time.Period);
        int memory = plan.Needs.Memory;
        if (Sample.Complete(series.Data.Slice(series.Observed - memory, memory), []).Count < memory)
        {
            throw new ModelException(Phrase.Of($"its forecast needs the last {memory} rows, and one is missing"));
        }
    }

    private sealed record ForecastKey(int Series, int Target, int Origin, int Step);
}
