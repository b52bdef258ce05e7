using ModelHost.Evaluation;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>How each model's estimates of each true curve vary over the replicates: summary-curves.csv.</summary>
internal sealed class CurveSpread(StudyPlan study, SimulationStudy simulation)
{
    private readonly OrderedDictionary<(string Scenario, string Model, int Target, Lag Term), List<GridPoint>> curves =
        [];

    public IEnumerable<CurveSummaryRow> Rows => curves.SelectMany(curve =>
    {
        (string name, string model, int target, Lag term) = curve.Key;
        Scenario scenario = simulation.Named(name);
        double[] grid = simulation.GridOf(scenario, term.Column);

        // The replicates of a model that is tuned among families may have their curves on different scales.
        FitPlan plan = study.Models.OfType<FitPlan>().First(one => one.Name == model);
        if (plan.Forms.Any(form => form.Distribution?.Name != plan.Distribution?.Name))
        {
            return [];
        }

        TargetTruth known = simulation.TruthOf(scenario, target)!;
        LinkFunction? link = plan.Specification.Family?.Link;
        double[] truth = known.CurvesOn(link)![term](grid);
        double? level = known.Terms is [_] ? known.LevelOn(link) : null;
        var points = curve.Value.Index().Where(point => double.IsFinite(truth[point.Index]));
        return points.Select(point => new CurveSummaryRow
        {
            Key = new RowKey("", model, study.Columns.Targets[target]),
            Scenario = name,
            Term = study.Columns.Lag(term.Column, term.Steps).Name,
            X = grid[point.Index],
            Count = point.Item.Errors.Count,
            Truth = truth[point.Index],
            Mean = truth[point.Index] + point.Item.Errors.Mean,
            Sd = point.Item.Errors.StandardDeviation,
            Coverage = point.Item.Covered.Mean,
            TruthUnshifted = truth[point.Index] + level,
            MeanUnshifted = truth[point.Index] + level + point.Item.Unshifted.Mean,
            SdUnshifted = point.Item.Unshifted.StandardDeviation,
        });
    });

    public void Add(string scenario, string model, int target, CurveDeviation curve)
    {
        static double? Known(double value) => double.IsFinite(value) ? value : null;
        List<GridPoint> points = curves.At((scenario, model, target, curve.Term));
        points.AddRange(curve.Errors.Skip(points.Count).Select(_ => new GridPoint(new(), new(), new())).ToArray());
        foreach ((int index, GridPoint point) in points.Index())
        {
            point.Errors.Add(Known(curve.Errors[index]));
            point.Covered.Add(Known(curve.Covered[index]));
            point.Unshifted.Add(Known(curve.Unshifted[index]));
        }
    }

    private sealed record GridPoint(RunningMoments Errors, RunningMoments Covered, RunningMoments Unshifted);
}
