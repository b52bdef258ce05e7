using System.Globalization;

namespace ModelHost.Reports.Tests;

/// <summary>Makes up a run that has every kind of plot.</summary>
internal static class FullRun
{
    /// <summary>Names that are markup, formulas, paths, very long, very wide, or not allowed in XML.</summary>
    public static string[] AwkwardNames { get; } =
    [
        "</title></pre></svg><script>window.ran = true</script>",
        "\"><img src=missing.png onerror='window.ran = true'>",
        "../../x",
        "=1+1",
        new string('W', 300),
        "河川の流量と気温と降水量の非線形加法モデルの名前 Жёлтая Щука \u0001\u202E",
    ];

    /// <param name="models">The models' names.</param>
    /// <param name="target">The variable's name, which also names the study, terms and tests.</param>
    /// <param name="timeFormat">How times are written, as a format of dates.</param>
    /// <param name="hours">The time between rows.</param>
    /// <param name="scale">The size of the values.</param>
    /// <param name="rows">The length of the series.</param>
    public static MadeUpRun Of(
        string[] models,
        string target = "y",
        string timeFormat = "yyyy-MM-dd",
        double hours = 24,
        double scale = 1,
        int rows = 60)
    {
        var run = new MadeUpRun { Name = target, Models = models, Targets = [target] };
        var random = new Random(1);
        RowKey data = run.Key("", target);
        run.Rank("mase", [.. models.Select((_, i) => 1.0 / (1 + i))]);
        Repeat(rows, t => run.Add(new ObservedRow { Key = data, Time = Time(t), Value = Noise() }));
        Repeat(3, d => run.Test(data, target, "linearity", 3.5, Math.Pow(0.001, d * d), delay: d + 1));
        Repeat(20, i => run.Curve(data, CurveKind.Local, target, i * scale, Noise(), scale));
        foreach (RowKey key in models.Select(model => run.Key(model, target)))
        {
            AddFit(key);
            run.Compare(key, 0.5, 0.01, 0.5);
            Repeat(rows, t => run.Add(
                new FittedRow { Key = key, Time = Time(t), Actual = Noise(), Fitted = Noise(), Residual = Noise() }));
            Repeat(20, t => AddOrigin(key, t));
            Repeat(20, i => run.Add(
                new PartialRow { Key = key, Term = $"{target}{CurveKind.Term}", X = i * scale, Partial = Noise() }));
            Repeat(4, i => AddStep(key, i + 1));
            foreach (CurveKind kind in Enum.GetValues<CurveKind>().Except([CurveKind.Local]))
            {
                Repeat(20, i => run.Curve(key, kind, $"{target}{kind}", i * scale, Noise(), scale));
            }
        }

        return run;

        void AddFit(RowKey key)
        {
            run.Add(new ModelRow
            {
                Key = key,
                Status = FitStatus.Ok,
                Message = target,
                N = rows,
                Order = 2,
                Df = 3 + random.NextDouble(),
                ResidualVariance = scale * scale,
                R2 = 0.8,
                Bic = -12,
            });
            string term = $"{target}{CurveKind.Term}";
            run.Add(new TermRow { Key = key, Term = term, Form = TermForm.Smooth, Df = 3.2, PLinear = 0.001 });
            run.Add(DiagnosticRow.Of(key, new Finding("ergodicity", "holds", 0.9, target)));
        }

        void AddOrigin(RowKey key, int t) => run.Add(new BacktestRow
        {
            Key = key,
            Origin = Time(t - 1),
            Step = 1,
            Time = Time(t),
            Actual = Noise(),
            Mean = 0,
            Median = Noise(),
        });

        void AddStep(RowKey key, int i)
        {
            run.Add(new ForecastRow
            {
                Key = key,
                Step = i,
                Time = Time(rows + i - 1),
                Mean = 0,
                Median = 0,
                Lo80 = -scale,
                Hi80 = scale,
                Lo95 = -2 * scale,
                Hi95 = 2 * scale,
            });
            run.Score(key, i, mae: Math.Abs(Noise()), coverage95: 0.95);
            run.Add(new CoefficientRow { Key = key, Term = $"{target}(-{i})", Estimate = 1.0 / i, StdError = 0.1 });
            run.Add(new SubsetRow
            {
                Key = key,
                Search = "subset",
                Size = i,
                Terms = target,
                R2 = 1 - (0.5 / i),
                ResidualVariance = scale / i,
                Chosen = i == 2,
            });
        }

        double Noise() => scale * ((2 * random.NextDouble()) - 1);

        string Time(int row) =>
            new DateTime(1990, 1, 15).AddHours(row * hours).ToString(timeFormat, CultureInfo.InvariantCulture);
    }

    private static void Repeat(int count, Action<int> add) => Enumerable.Range(0, count).ToList().ForEach(add);
}
