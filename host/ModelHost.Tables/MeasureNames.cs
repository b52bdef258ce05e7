namespace ModelHost.Tables;

/// <summary>What the report and the tables for papers call a score or another measure.</summary>
internal static class MeasureNames
{
    /// <summary>For the head of a column, or an axis. A score that the study names keeps its name.</summary>
    public static string Abbreviate(string measure) => measure switch
    {
        TruthSummaryRow.MeanError => "Error of the mean",
        ScoreColumns.Mae or ScoreColumns.Mse or ScoreColumns.Mase or ScoreColumns.Crps or RankingRow.Bic =>
            measure.ToUpperInvariant(),
        _ => measure,
    };

    /// <summary>For a sentence.</summary>
    public static string SpellOut(string measure) => measure switch
    {
        ScoreColumns.Mae => "mean absolute error",
        ScoreColumns.Mse => "mean squared error",
        ScoreColumns.Mase => "mean absolute scaled error",
        ScoreColumns.Crps => "continuous ranked probability score",
        TruthSummaryRow.MeanError => "mean squared error against the true mean",
        ScoreColumns.Bias => "bias of the forecasts",
        TruthSummaryRow.FreshError => "mean squared error against the true mean on fresh rows",
        TruthSummaryRow.ScaleError => "mean squared error of the noise's standard deviation",
        TruthSummaryRow.CurveError => "mean squared error of the curves",
        TruthSummaryRow.BandCoverage => "coverage of the 95% bands",
        TruthSummaryRow.BandWidth => "width of the 95% bands",
        TruthSummaryRow.BandScore => "interval score of the 95% bands",
        TruthSummaryRow.ExactTerms => "share of fits with exactly the true terms",
        TruthSummaryRow.FalseTerms => "number of terms kept wrongly",
        TruthSummaryRow.MissedTerms => "number of true terms missed",
        TruthSummaryRow.Failure => "share of fits that failed",
        _ when measure.StartsWith(ScoreColumns.Coverage, StringComparison.Ordinal)
            && measure[ScoreColumns.Coverage.Length..] is [>= '0' and <= '9', ..] level =>
            $"coverage of the {level}% intervals",
        _ => $"{measure} score",
    };
}
