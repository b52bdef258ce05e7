using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>
/// Refuses, before any fit, a model that passes a limit once its seasons and categories are spelled out for a series.
/// </summary>
internal static class ExpansionCheck
{
    public static void Run(StudyPlan study, Binder binder, CancellationToken cancellation)
    {
        if (binder.ErrorCount > 0 || study.File.Unsuited == Unsuited.Skip)
        {
            return;
        }

        List<FitPlan> models = [.. study.Forms.Where(HasFamily)];
        foreach (int index in study.Series.Distinct.TakeWhile(_ => models.Count > 0))
        {
            cancellation.ThrowIfCancellationRequested();
            bool needsValues = models.Exists(model => SeriesTerms.FactorLags(model).Any());
            TimeSeries series = needsValues ? study.Series.Get(index) : study.Series.Shape(index);
            foreach (IGrouping<string, FitPlan> family in models.ToLookup(model => model.Family))
            {
                if (family.Select(model => FaultOf(model, series)).OfType<string>().FirstOrDefault() is { } fault)
                {
                    string where = study.Series.Count > 1 ? $", on {study.Series.Describe(series.Name)}" : "";
                    binder.Report(family.First().Place, $"model '{family.Key}'{where}: {fault}");

                    // Among thousands of series, one example says enough.
                    models.RemoveAll(model => model.Family == family.Key);
                }
            }
        }
    }

    private static bool HasFamily(FitPlan model) =>
        model.Terms.Any(term => term is ExpressionTerm { Family: not null }) && model.Fitter.StartFault() is null;

    private static string? FaultOf(FitPlan model, TimeSeries series)
    {
        const string Spelled = "with its seasons and categories";

        // Among series that have a period, one that has none fails alone.
        if (series.Time.Period is null && model.Terms.Any(term => term is ExpressionTerm { NeedsPeriod: true }))
        {
            return null;
        }

        try
        {
            Frame observed = series.Data.Slice(0, series.Observed);
            FitPlan own = SeriesTerms.SpellOut(model.For(series.Observed), series, observed);
            if (own.Specification.AllTerms.Count is > Limits.Terms and int terms)
            {
                return $"{Spelled} it has {terms} terms, which pass the limit of {Limits.Terms}";
            }

            (int memory, int rows) = own.Fitter.Call((IFitter fitter) => fitter.Needs(own.Specification));
            return series.Observed < memory + rows
                ? $"{Spelled} it needs {memory + rows} rows, and has {series.Observed}"
                : null;
        }
        catch (ModelException fault)
        {
            // A plugin's own bug is no fault of the study. It shows when the model is fitted, and fails only that.
            return fault.InnerException is null ? fault.Message : null;
        }
    }
}
