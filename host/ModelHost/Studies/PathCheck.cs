using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>Refuses, before any fit, a study whose forecasts would hold too many values.</summary>
internal static class PathCheck
{
    public static void Run(StudyPlan study, Binder binder)
    {
        int horizon = Math.Max(study.File.Forecast?.Horizon ?? 0, study.File.Backtest?.Horizon ?? 0);
        long perPath = (long)horizon * study.Columns.Targets.Count;
        foreach (IGrouping<string, FitPlan> family in study.Forms.GroupBy(plan => plan.Family))
        {
            int paths = family.Max(plan => PathsOf(plan.Forecaster));
            if ((double)perPath * paths > SamplePaths.MaxValues)
            {
                binder.Report(family.First().Place, FormattableString.Invariant(
                    $"model '{family.Key}': {paths} paths of {perPath} values each (steps times targets) pass the ")
                    + FormattableString.Invariant($"limit of {SamplePaths.MaxValues:N0} values. Shorten the horizon, ")
                    + $"or have the forecaster draw at most {SamplePaths.MaxValues / perPath} paths");
            }
        }
    }

    private static int PathsOf(Choice forecaster)
    {
        try
        {
            return forecaster.IsFaulty ? 0 : forecaster.Call((IForecaster plugin) => plugin.PathCount);
        }
        catch (ModelException)
        {
            // A plugin's own bug is no fault of the study. It shows when the model is fitted, and fails only that.
            return 0;
        }
    }
}
