using ModelHost.Numerics;
using static ModelHost.Plugins.Tests.Engine.Models;

namespace ModelHost.Plugins.Tests.Engine;

public class WeightedFitTests
{
    private static readonly double[] X = Draw(150, 1, (_, random) => random.NextDouble());
    private static readonly double[] Z = Draw(150, 2, (_, random) => random.NextDouble());
    private static readonly double[] Roots = Draw(150, 3, (_, random) => 0.3 + random.NextDouble());
    private static readonly double[] Y =
        Draw(150, 4, (i, random) => Math.Sin(6 * X[i]) * (1 + 2 * Z[i]) + 0.2 * random.NextNormal());

    // A dropped block with a kernel changes nothing but the way that the others are solved.
    [Fact]
    public void Weighted_backfitting_of_a_cyclic_surface_reaches_the_joint_solution()
    {
        Block cycle = Block.Of(default, X, period: 1, smoother: null), curve = Block.Smooth(Z);
        Block[] surface = [cycle, curve, Block.Interaction(cycle, curve)];
        FitContext context = Bench.Context(OddSmoothers.Named("pspline"), smoothing: SmoothingCriterion.Auto);
        Block idle = Block.Of(default, Roots, period: null, Bench.Context(OddSmoothers.Named("kernel")).Smoother);
        AdditiveFit joint = AdditiveFit.Empty(surface, [Y], true, context)[0].For(Y, Roots).Tune([0, 1, 2]);

        AdditiveFit backfitted = AdditiveFit.Empty([.. surface, idle], [Y], true, context)[0]
            .For(Y, Roots)
            .With([.. joint.Settings, default], screening: false);

        double[] residuals = joint.Residuals();
        Assert.Equal(Shape.Curve, joint.Settings[2].Shape);
        Assert.Equal(residuals.Zip(Roots, (r, root) => r * r * root * root).Sum(), joint.ResidualSumOfSquares, 1e-8);
        Assert.Equal(0, residuals.Zip(Roots, (r, root) => r * root * root).Sum(), 1e-8);
        AssertClose(residuals, backfitted.Residuals(), 0.01);
    }
}
