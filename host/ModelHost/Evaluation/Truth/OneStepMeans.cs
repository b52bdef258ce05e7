using ModelHost.Data;
using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// A fit's means of one target, each from the rows before it, on the scale of the data. A transform is undone by
/// Duan's (1983) smearing: the mean of the values that the residuals would give.
/// </summary>
internal sealed class OneStepMeans(Member member, Residuals residuals, int target)
{
    // Where each row takes a filter or an inverse of its own, evenly spaced rows stand for all.
    private const int MostRows = 200, MostResiduals = 100;

    private bool IsTransformed => member.Transforms.Steps.Count > 0;

    /// <summary>The mean squared distance from a series' true means at the fitted times; null if unknown.</summary>
    public double? ErrorOn(TimeSeries series)
    {
        Sample fitted = residuals.Sample;
        int count = IsTransformed || member.Predictor is IFilteringPredictor
            ? Math.Min(fitted.Count, MostRows)
            : fitted.Count;
        int[] rows =
        [
            .. from i in Enumerable.Range(0, count)
               let row = (int)(fitted.TimeOf((int)((long)i * fitted.Count / count)) - series.Data.Start)
               where row >= member.LeastHistory
               select row,
        ];
        try
        {
            double[] truth = series.TrueMeans(target)!;
            double? error =
                At(series, rows).Zip(rows, (mean, row) => (double?)Math.Pow(mean - truth[row], 2)).Average();
            return error is double known && double.IsFinite(known) ? known : null;
        }
        catch (Exception fault)
            when (fault is ModelException or MissingValueException && SystemFaults.LackOfMemory(fault) is null)
        {
            // Rows that the model never saw may lie outside its transform's domain, or have a new category.
            return null;
        }
    }

    private double[] At(TimeSeries series, int[] rows)
    {
        IReadOnlyList<Frame> stages = member.Transforms.Stages(series.Data.Slice(0, series.Observed));
        double[] means = new double[rows.Length];
        if (member.Predictor is IFilteringPredictor)
        {
            means = Array.ConvertAll(rows, row => member.On(series, row - 1).NextMeans()[target]);
        }
        else if (rows.Length > 0)
        {
            member.Fitter.Guard(() =>
            {
                member.Predictor.Predict(new Sample(stages[^1], rows), target, means);
                return means;
            });
        }

        double[] smear = IsTransformed ? Smear() : [];
        return IsTransformed ? [.. means.Zip(rows, (mean, row) => Undo(mean, smear, stages, row))] : means;
    }

    // The centred residuals, or the means of equally many of them in order.
    private double[] Smear()
    {
        double[] sorted = [.. residuals.Values[target].ToArray().Order()];
        int count = Math.Min(sorted.Length, MostResiduals);
        int EndOf(int part) => (int)((long)part * sorted.Length / count);
        double[] parts =
            [.. Enumerable.Range(0, count).Select(i => Vectors.Mean(sorted.AsSpan(EndOf(i)..EndOf(i + 1))))];
        double centre = parts.Average();
        return Array.ConvertAll(parts, part => part - centre);
    }

    private double Undo(double mean, double[] smear, IReadOnlyList<Frame> stages, int row)
    {
        var paths = new SamplePaths(stages[0].TargetCount, horizon: 1, smear.Length);
        for (int other = 0; other < paths.TargetCount; other++)
        {
            paths[other, 1].Span.Fill(stages[^1][other].Span[row]);
        }

        Array.ConvertAll(smear, residual => mean + residual).CopyTo(paths[target, 1].Span);
        member.Transforms.Invert(paths, stages, row - 1);
        return Vectors.Mean(paths[target, 1].Span);
    }
}
