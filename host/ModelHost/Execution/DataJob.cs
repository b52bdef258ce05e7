using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;
using ModelHost.Transforms;

namespace ModelHost.Execution;

/// <summary>The job of a series that involves no model: its tests, its plot, and the scale of its errors.</summary>
internal sealed class DataJob(StudyPlan study, TimeSeries series, JobResult result, Workers workers)
{
    private const int MostPoints = 20_000;
    private const int LatestPoints = 1_000;

    public void Run(bool isPlotted)
    {
        Frame observed = series.Data.Slice(0, series.Observed);
        int beforeBacktest = (int)(study.File.Backtest is { } backtest ? Folds.FirstRow(backtest, series)! : 0);
        ScoreScales scales = ScoreScales.Of(study.Scoring, observed.Slice(0, beforeBacktest));
        result.Scales.AddRange(scales.ByTarget);
        result.ScoreFaults.AddRange(scales.Faults);
        Frame? transformed = study.Tests.Any(test => test.OnData) ? Transformed(observed) : null;
        var cleaning = new CleaningRecord(study, series, workers);
        for (int target = 0; target < observed.TargetCount; target++)
        {
            var rows = new FitRows(result.Parts, series, "", target);
            ReadOnlySpan<double> values = observed[target].Span;
            cleaning.AddTo(result, rows, target);
            foreach (int row in isPlotted ? RowsToPlot(values) : [])
            {
                result.Parts.AddRow(new ObservedRow
                {
                    Key = rows.Key,
                    Time = series.Time.Label(observed.Start + row),
                    Value = double.IsNaN(values[row]) ? null : values[row],
                });
            }

            if (transformed is not null)
            {
                new TestRunner(study, series, result, workers).OnData(rows, transformed, target);
            }
        }

        if (isPlotted)
        {
            result.Parts.AddRows(CorrelationRows.OfData(study, series, workers));
        }
    }

    // A long series keeps the lowest and highest value of each stretch, which is all that a plot can show, and its
    // ends.
    private static List<int> RowsToPlot(ReadOnlySpan<double> values)
    {
        int whole = values.Length <= MostPoints ? 0 : values.Length - LatestPoints;
        int stretch = whole / (MostPoints / 10) + 1;
        List<int> rows = whole > 0 ? [0] : [];
        for (int start = 1; start < whole; start += stretch)
        {
            (int low, int high) = (start, start);
            for (int row = start; row < Math.Min(start + stretch, whole); row++)
            {
                low = values[row] < values[low] || double.IsNaN(values[low]) ? row : low;
                high = values[row] > values[high] || double.IsNaN(values[high]) ? row : high;
            }

            rows.AddRange(low == high ? [low] : [Math.Min(low, high), Math.Max(low, high)]);
        }

        rows.AddRange(Enumerable.Range(whole, values.Length - whole));
        return rows;
    }

    // A transform that fails must not take with it the scale of the errors, which every model needs.
    private Frame? Transformed(Frame observed)
    {
        try
        {
            (TransformChain chain, Frame data) = TransformCall.Estimate(study, observed, series.Time.Period, workers);
            result.Parts.AddRows(TransformRows.Of(series.Name, "", data, chain));
            return data;
        }
        catch (ModelException fault) when (study.Transforms.Any(step => step.Choice.IsOutside))
        {
            result.TestFailures.Add($"the tests of the data: {fault.Message}");
            return null;
        }
    }
}
