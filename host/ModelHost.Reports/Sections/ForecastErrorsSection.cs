using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Forecast errors by horizon, and the winner's record.</summary>
internal static class ForecastErrorsSection
{
    private static readonly string[] Headline =
        [ScoreColumns.Mae, ScoreColumns.Mse, ScoreColumns.Mase, ScoreColumns.Crps];

    public static void Write(Page page, RunResults results)
    {
        if (!results.Ranking.IsByForecasts)
        {
            return;
        }

        string baseline = results.Run.Baseline;
        string best = results.Ranking.Ranked[0].Model;
        List<string> ranked = results.Ranking.Ranked.ConvertAll(row => row.Model);
        List<string> drawn = [.. ranked.Where(model => model != baseline).Take(Pen.Distinct.Count)];
        drawn.AddRange(ranked.Where(model => model == baseline));

        page.Section("Backtest");
        string which = drawn.Count < ranked.Count ? "Shown for the best few models and the baseline. " : "";
        string mean = results.Run.HasManySeries ? "They are averaged over the series. " : "";
        page.Note($"Errors of forecasts from past origins. {mean}{which}Lower is better; for bias, nearer 0.");
        page.Plots(results.Variables.SelectMany(variable => Errors(results, variable, drawn)));

        CoverageTable.Write(page, results);

        page.Topic($"Record of {best}", ModelsSection.OfSeries(results).Trim());
        page.Plots(OneStepForecasts(results, best));
        Scores(page, results, best);
    }

    /// <summary>The error at each step, its ratio to the baseline's, and the bias.</summary>
    private static Chart[] Errors(RunResults results, string variable, List<string> models)
    {
        string measure = results.Ranking.Criterion == ScoreColumns.Mase && !results.Run.HasManySeries
            ? ScoreColumns.Mae
            : results.Ranking.Criterion;
        Chart errors = Blank("error", "Error by horizon", MeasureNames.Abbreviate(measure));
        Chart ratios = Blank("relative-error", "Error relative to the baseline", "ratio to the baseline");
        Chart biases = Blank("bias", "Bias by horizon", "forecast less actual").With(new Rule(0));
        Points baseline = Losses(results.Run.Baseline);
        for (int i = 0; i < models.Count; i++)
        {
            Pen pen = models[i] == results.Run.Baseline ? Pen.Baseline : Pen.Distinct[i];
            Points losses = Losses(models[i]);
            var ratio = new Points();
            for (int step = 0; step < Math.Min(losses.Count, baseline.Count); step++)
            {
                ratio.Add(losses.X[step], losses.Y[step] / baseline.Y[step]);
            }

            errors.With(new Line(losses, pen) { Label = models[i], ShowsPoints = losses.Count <= 24 });
            ratios.With(new Line(ratio, pen) { Label = models[i], ShowsPoints = losses.Count <= 24 });

            Points bias = Points.Of(ScoresOf(models[i]), row => row.Step, row => ScoreOf(row, ScoreColumns.Bias));
            biases.With(new Line(bias, pen) { Label = models[i], ShowsPoints = losses.Count <= 24 });
        }

        return models.Count > 1 ? [errors, ratios, biases] : [errors, biases];

        IEnumerable<ScoreRow> ScoresOf(string model) => results.Scores.Where(row => row.IsOf(model, variable));

        Points Losses(string model) => Points.Of(ScoresOf(model), row => row.Step, row => ScoreOf(row, measure));

        Chart Blank(string kind, string title, string quantity) => new(kind, title, variable)
        {
            FileName = $"{kind} {variable}",
            PerRow = models.Count > 1 ? 3 : 2,
            PlotHeight = 200,
            X = Axis.Whole("steps ahead"),
            Y = new Axis(quantity),
        };
    }

    private static IEnumerable<Chart> OneStepForecasts(RunResults results, string model)
    {
        List<OneStepTrack> tracks = [.. results.Variables.Select(variable => new OneStepTrack(variable))];
        TimeGrain grain = TimeGrain.Number;
        foreach (BacktestRow row in results.Folder.Read<BacktestRow>(results.Series, key => key.Model == model))
        {
            if (row.Step == 1 && tracks.Find(track => track.Variable == row.Variable) is OneStepTrack track)
            {
                grain = TimePositions.GrainOf(row.Time);
                double position = TimePositions.Position(row.Time);
                track.Actual.Add(position, row.Actual);
                track.Forecast.Add(position, row.Median);
            }
        }

        return tracks.Select(track => new Chart("backtest", $"One-step forecasts of {track.Variable}", model)
        {
            FileName = $"backtest {model} {track.Variable}",
            PerRow = 1,
            PlotHeight = tracks.Count > 1 ? 115 : 170,
            X = TimeAxis.For(grain),
            Y = new Axis(track.Variable),
        }.With(
            new Line(track.Actual.ToPoints(), Pen.Baseline) { Label = "actual" },
            new Line(track.Forecast.ToPoints(), Pen.Main with { Width = 1.3 }) { Label = "median forecast" }));
    }

    private static void Scores(Page page, RunResults results, string model)
    {
        bool many = results.Run.HasManySeries;
        List<ComparisonRow> comparisons = many ? [] : results.Comparisons.GetValueOrDefault(model)?.Steps ?? [];
        if (many)
        {
            page.Topic("Mean scores over the series");
        }

        page.Table(
            results.Scores.Where(row => many || row.Model == model)
                .GroupBy(row => (row.Variable, row.Step))
                .SelectMany(rivals => rivals.OrderBy(MeanRank)),
            columns =>
            {
                columns
                    .Name("Model", row => many ? row.Model : "")
                    .Variable(results)
                    .Amount("Step", row => row.Step)
                    .Amount("Count", row => row.Count)
                    .Number("Bias", row => ScoreOf(row, ScoreColumns.Bias));
                IEnumerable<string> all = results.Scores.Take(1).SelectMany(row => row.Scores.Keys);
                foreach (string score in Headline.Union(all.Skip(ScoreColumns.Fixed.Count).Where(IsNamed)))
                {
                    columns.Number(MeasureNames.Abbreviate(score), row => ScoreOf(row, score));
                }

                columns
                    .Percent("80% coverage", row => ScoreOf(row, ScoreColumns.Coverage80))
                    .Percent("95% coverage", row => ScoreOf(row, ScoreColumns.Coverage95))
                    .Fixed("Mean rank", MeanRank, decimals: 2)
                    .PValue("DM p-value", row => ComparisonOf(row)?.DmPValue);
            });

        static bool IsNamed(string score) => score != PooledScores.MeanRank;

        static double? MeanRank(ScoreRow row) => ScoreOf(row, PooledScores.MeanRank);

        ComparisonRow? ComparisonOf(ScoreRow score) =>
            comparisons.Find(row => row.Variable == score.Variable && row.Step == score.Step);
    }

    private static double? ScoreOf(ScoreRow row, string score) => row.Scores.GetValueOrDefault(score);

    private sealed class OneStepTrack(string variable)
    {
        public string Variable => variable;

        public ThinnedLine Actual { get; } = new(800);

        public ThinnedLine Forecast { get; } = new(800);
    }
}
