namespace ModelHost.Fitters.Additive.Describing;

/// <summary>
/// The rows of terms.csv with their tests of linearity, and the test of each surface against the sum of two curves.
/// </summary>
internal sealed class TermTests
{
    private readonly TargetFit target;

    // The fit's blocks. The tests are of a model of these alone, so they number them by their place here.
    private readonly int[] kept;
    private readonly TestResult?[] linearity;
    private readonly double?[] robust;

    public TermTests(TargetFit target, FitContext context)
    {
        (this.target, kept) = (target, target.Fit.Kept);
        (Regressors regressors, AdditiveFit fit) = (target.Regressors, target.Fit);
        Block[] blocks = Array.ConvertAll(kept, j => fit.Blocks[j]);
        int[] interactions = [.. Enumerable.Range(0, kept.Length).Where(k => blocks[k].IsInteraction)];
        TestResult?[] tests = LinearityTest.Run(
            blocks,
            [.. target.Kept.Select(LinearForm), .. interactions.Select(k => new[] { (k, Shape.Dropped) })],
            fit.Response,
            regressors.Intercept,
            context.Workers,
            fit.Model.RootWeights);
        linearity = tests[..target.Kept.Length];
        OfSurfaces =
        [
            .. interactions.Zip(tests[target.Kept.Length..], (k, test) => test is null ? null : test with
            {
                Test = "surface",
                Term = regressors.NameOf(regressors.TermOf(kept[k])),
                Hypothesis = "a sum of two curves",
            }).OfType<TestResult>(),
        ];

        // The robust test knows no weights. Nor does it know an interaction, and takes the fitted one as a column.
        Array.ForEach(interactions, k => blocks[k] = Block.Linear(fit.Effect(kept[k])));
        robust = fit.Model.RootWeights.IsEmpty && kept.Any(j => j < regressors.Plain.Count)
            ? RobustLinearityTest.PValues(blocks, fit.Response, regressors.Sample, context)
            : new double?[kept.Length];
    }

    public TestResult[] OfSurfaces { get; }

    public TermSummary Summary(Term term)
    {
        (Regressors regressors, AdditiveFit fit) = (target.Regressors, target.Fit);
        int place = Array.FindIndex(target.Kept, j => regressors.NameOf(j) == term.Name);
        if (place < 0)
        {
            return new TermSummary(term.Name, TermForm.Dropped, 0);
        }

        int[] own = Array.FindAll(kept, block => regressors.TermOf(block) == target.Kept[place]);
        bool isLinear = own is [int only] && fit.FormOf(only) == TermForm.Linear
            && (fit.Blocks[only].HasLine || !fit.Blocks[only].Multiplier.IsEmpty);
        return new TermSummary(term.Name, isLinear ? TermForm.Linear : TermForm.Smooth, own.Sum(fit.DegreesOfFreedomOf))
        {
            LinearityPValue = linearity[place]?.PValue,
            RobustLinearityPValue = own[0] < regressors.Plain.Count ? robust[Array.IndexOf(kept, own[0])] : null,
            Smoothing = own.Length == 1 && !fit.Blocks[own[0]].IsInteraction ? fit.SmoothingOf(own[0]) : null,
        };
    }

    // A line for each category, a plane for a surface, a constant for a coefficient, and nothing for a cycle.
    private (int Block, Shape Shape)[] LinearForm(int term)
    {
        Regressors regressors = target.Regressors;
        bool hasCategories =
            term >= regressors.Plain.Count && regressors.Compound[term - regressors.Plain.Count].Parts[0].IsCategory;
        return
        [
            .. kept.Index()
                .Where(block => regressors.TermOf(block.Item) == term)
                .Where(block => !regressors.Blocks[block.Item].Argument.IsEmpty)
                .Select(block => (block.Index, hasCategories ? Shape.Line : regressors.Blocks[block.Item].LinearShape)),
        ];
    }
}
