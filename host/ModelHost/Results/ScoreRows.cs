using ModelHost.Evaluation;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Turns one model's backtest errors into scores.</summary>
/// <param name="series">The series' name.</param>
/// <param name="model">The model's name.</param>
/// <param name="targets">The targets' names.</param>
/// <param name="errors">The errors of all origins.</param>
internal sealed class ScoreRows(string series, string model, IReadOnlyList<string> targets, List<ForecastError> errors)
{
    // A share of fewer than ten forecasts says next to nothing.
    private const int FewestPerThird = 10;

    /// <param name="naiveErrors">Per target, the scale of the MASE.</param>
    /// <param name="levels">The further levels of the study.</param>
    public IEnumerable<ScoreRow> ByStep(IReadOnlyList<double> naiveErrors, IReadOnlyList<double> levels)
    {
        Lazy<ILookup<(string, int), ForecastError>> cells =
            new(() => errors.ToLookup(error => (targets[error.Target], error.Step)));
        return BacktestScore.Of(errors, targets, naiveErrors).Select(score => new ScoreRow
        {
            Key = new RowKey(series, model, score.Variable),
            Step = score.Step,
            Count = score.Count,
            Bias = score.Bias,
            Mse = score.Mse,
            Mae = score.Mae,
            Mase = score.Mase,
            Crps = double.IsNaN(score.Crps) ? null : score.Crps,
            Coverage80 = score.Coverage80,
            Coverage95 = score.Coverage95,
            Coverages = new OrderedDictionary<string, double?>(levels.Select((level, index) => KeyValuePair.Create(
                ForecastFigures.Column("coverage", level),
                ForecastError.Coverage(cells.Value[(score.Variable, score.Step)], error => error.InLevel(index))))),
        });
    }

    public IEnumerable<CoverageRow> ByLevel() =>
        from error in errors
        where error is { Step: 1, In80: not null, In95: not null } && double.IsFinite(error.Latest)
        group error by error.Target into target
        let sorted = target.OrderBy(error => error.Latest).ToArray()
        where sorted.Length >= 3 * FewestPerThird
        orderby target.Key
        from level in Enum.GetValues<SeriesLevel>()
        let third = sorted[((int)level * sorted.Length / 3)..(((int)level + 1) * sorted.Length / 3)]
        select new CoverageRow
        {
            Key = new RowKey(series, model, targets[target.Key]),
            Level = level,
            From = third[0].Latest,
            To = third[^1].Latest,
            Count = third.Length,
            Coverage80 = ForecastError.Coverage(third, error => error.In80)!.Value,
            Coverage95 = ForecastError.Coverage(third, error => error.In95)!.Value,
        };
}
