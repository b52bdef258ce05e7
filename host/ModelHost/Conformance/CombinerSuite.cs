using ModelHost.Evaluation;
using ModelHost.Studies;

namespace ModelHost.Conformance;

/// <summary>The checks of a combiner. Its input is a series, and then each member's forecast of every row.</summary>
internal sealed class CombinerSuite(ICombiner combiner) : Suite
{
    private const int Rows = 200;

    private static readonly double[] ErrorSizes = [1, 3, 0.5];

    protected override IEnumerable<Check> Checks =>
    [
        new("weighs a single member", () => Compute(Input(1)[..2])),
        new("weighs copies of one member", () => Compute([.. Input(1)[..2], Input(1)[1]])),
        new("weighs an exact member", () => Compute([.. Input(1), Input(1)[0]])),
        new("passes over a member that failed", () => Compute([.. Input(1), []])),
        new("weighs on few rows, or says why not", FewRows),
        new("ignores the units of y", IgnoresUnits, Verdict.Noted),
        new("prefers no worse member", PrefersNoWorse, Verdict.Noted),
    ];

    protected override double[][] Input(int seed)
    {
        var random = new RandomSource(seed);
        double[] y = [.. Enumerable.Range(0, Rows).Select(_ => 20 + random.NextNormal())];
        return [y, .. ErrorSizes.Select(size => Array.ConvertAll(y, value => value + size * random.NextNormal()))];
    }

    protected override double[] Compute(double[][] input, Workers workers) =>
        Shares(combiner.Combine(new GivenForecasts(input)), input.Length - 1);

    private static double[] Shares(Combination combination, int members)
    {
        Combinations.Check(combination, members, "it");
        double sum = combination.Weights.Sum();
        return [.. combination.Weights.Select(weight => weight / sum)];
    }

    private void FewRows() => MayRefuse(() =>
    {
        Combination combination = combiner.Combine(new GivenForecasts([.. Input(1).Select(column => column[..3])]));
        return () => Shares(combination, ErrorSizes.Length);
    });

    private void IgnoresUnits() => Expect.Close(
        Compute(Input(1)),
        Compute([.. Input(1).Select(column => Specimens.Rescaled(column, 1000, 0))]),
        1e-6,
        "scaling the series and its forecasts changed the weights");

    private void PrefersNoWorse()
    {
        double[] weights = Compute(Input(1));
        Expect.That(weights[1] <= weights[2], $"the member with six times the error got the greater weight");
    }

    /// <summary>A pool whose members' forecasts are given. A member with none has failed.</summary>
    private sealed class GivenForecasts(double[][] columns) : Pool
    {
        public override IReadOnlyList<string> Members { get; } =
            [.. Enumerable.Range(1, columns.Length - 1).Select(number => $"m{number}")];

        public override Frame Data { get; } = new([Specimens.Target], 1, [columns[0]]);

        public override RandomSource Random { get; } = new(1);

        public override IReadOnlyList<int> Named(string name) =>
            [.. Enumerable.Range(0, Members.Count).Where(member => Members[member] == name)];

        public override IReadOnlyList<HeldOutForecasts> HoldOut(HoldoutRequest request)
        {
            Fold fold =
                Folds.Of(Splits.Checked(request.Split, Data.Length, "its split"), 0, request.Horizon, request.Every);
            IEnumerable<HeldOutForecast> Of(double[] member) =>
                from origin in fold.Origins
                from step in Enumerable.Range(1, fold.Horizon)
                let row = origin + step
                where fold.Scores(row)
                select new HeldOutForecast(0, row, step, columns[0][row], member[row], member[row])
                {
                    Loss = request.Score?.Loss(new Prediction([member[row]]), columns[0][row]),
                };
            return Array.ConvertAll(columns[1..], member =>
                new HeldOutForecasts(member.Length > 0 ? [.. Of(member)] : [], member.Length > 0 ? null : "it failed"));
        }

        public override IReadOnlyList<HeldOutScales> HoldOutVariance(int member, Func<int, Split> split) => [];
    }
}
