using ModelHost.Studies;

namespace ModelHost.Conformance;

/// <summary>The checks of a validation. Its input is a number of rows and a seed.</summary>
internal sealed class ValidationSuite(IValidation validation) : Suite
{
    protected override IEnumerable<Check> Checks =>
    [
        new("splits few rows, or says why not", () => Array.ForEach([1, 2, 3, 7, 20], Tries)),
        new("splits many rows", () => Tries(5001)),
        new("fits only the past", FitsOnlyThePast, Verdict.Noted),
    ];

    protected override double[][] Input(int seed) => [[200 + seed, seed]];

    protected override double[] Compute(double[][] input, Workers workers) =>
    [
        .. SplitsOf((int)input[0][0], (int)input[0][1])
            .SelectMany(split => split.Fit.Append(-1).Concat(split.Held).Append(-1))
            .Select(row => (double)row),
    ];

    private Split[] SplitsOf(int count, int seed) =>
        Splits.Checked(validation.Splits(count, new RandomSource(seed)), count, "the validation");

    private void Tries(int count) => MayRefuse(() =>
    {
        IReadOnlyList<Split> splits = validation.Splits(count, new RandomSource(1));
        return () => Splits.Checked(splits, count, "the validation");
    });

    private void FitsOnlyThePast() => Expect.That(
        SplitsOf(200, seed: 1).All(split => split.Fit[^1] < split.Held[0]),
        $"some fits see rows after those held out, as in cross-validation. That suits a stationary series");
}
