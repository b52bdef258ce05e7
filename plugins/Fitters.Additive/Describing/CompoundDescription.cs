using ModelHost.Fitters.Additive.Compound;

namespace ModelHost.Fitters.Additive.Describing;

/// <summary>The curves or the surface of a compound term, with their standard errors.</summary>
internal sealed class CompoundDescription(TargetFit target, CompoundTerm term, CompoundFunction function)
{
    // A surface is reported on a grid of so many steps each way, within so many steps of the data.
    private const int Steps = 40, Reach = 3;

    private readonly AdditiveFit fit = target.Fit;
    private readonly Part[] parts = [.. term.PartsIn(target.Fit)];

    public IEnumerable<CurveEstimate> Curves() => term.IsSurface ? [] : parts.Zip(function.Curves, Estimate);

    public SurfaceEstimate? Surface()
    {
        if (function.Interaction is not (var x, var z, var products))
        {
            return null;
        }

        (double[] xs, double[] zs) = PointsNearData(term.Parts[0], term.Parts[1]);
        double[] ArgumentOf(SmoothArgument argument) => argument == x ? xs : zs;

        double[] estimates = new double[xs.Length];
        products.AddTo(xs, zs, estimates);
        foreach (PartCurve margin in function.Curves)
        {
            Vectors.AddScaled(estimates, 1, Array.ConvertAll(ArgumentOf(margin.X), margin.Curve.Evaluate));
        }

        double[] errors = Errors(
            part => part.Block.IsInteraction
                ? Block.Interaction(Block.Smooth(xs), Block.Smooth(zs))
                : Block.Smooth(ArgumentOf(part.X)),
            estimates);
        return new SurfaceEstimate(
            term.Term.Name,
            x.Term.Name,
            z.Term.Name,
            [.. estimates.Select((estimate, i) => new SurfacePoint(xs[i], zs[i], estimate, errors[i]))]);
    }

    private static (double Low, double High) RangeOf(Part part, ReadOnlySpan<double> x) =>
        part.X.Period is double period ? (0, period) : Vectors.Range(x);

    private static (double[] X, double[] Z) PointsNearData(Part ofX, Part ofZ)
    {
        ReadOnlySpan<double> x = ofX.Block.Argument.Span, z = ofZ.Block.Argument.Span;
        ((double lowX, double highX), (double lowZ, double highZ)) = (RangeOf(ofX, x), RangeOf(ofZ, z));
        bool[,] hasData = new bool[Steps + 1, Steps + 1];
        for (int row = 0; row < x.Length; row++)
        {
            hasData[Step(x[row], lowX, highX), Step(z[row], lowZ, highZ)] = true;
        }

        // A cycle's last step is its first.
        bool HasData(int i, int k) => i is >= 0 and <= Steps && k is >= 0 and <= Steps
            && (hasData[i, k] || hasData[ofX.X.Period is null ? i : i % Steps, ofZ.X.Period is null ? k : k % Steps]);

        int[] offsets = [.. Enumerable.Range(-Reach, 2 * Reach + 1)];
        List<double> xs = [], zs = [];
        for (int point = 0; point < hasData.Length; point++)
        {
            (int i, int k) = Math.DivRem(point, Steps + 1);
            if (offsets.Any(a => offsets.Any(b => a * a + b * b <= Reach * Reach + 1 && HasData(i + a, k + b))))
            {
                xs.Add(double.Lerp(lowX, highX, (double)i / Steps));
                zs.Add(double.Lerp(lowZ, highZ, (double)k / Steps));
            }
        }

        return ([.. xs], [.. zs]);
    }

    private static int Step(double value, double low, double high) =>
        Math.Clamp((int)(Steps * (value - low) / (high - low) + 0.5), 0, Steps);

    private CurveEstimate Estimate(Part part, PartCurve fitted)
    {
        ReadOnlyMemory<double> x = part.X.Evaluate(target.Regressors.Sample), m = part.Block.Multiplier;
        ReadOnlySpan<double> seen = Block.Varying(m, x).SeenArguments();
        (double low, double high) = RangeOf(part, seen.IsEmpty ? x.Span : seen);
        double[] grid = CurveEstimate.Grid(low, high, fit.DegreesOfFreedomOf(part.Position));
        double[] estimates = Array.ConvertAll(grid, fitted.Curve.Evaluate);
        bool isCoefficient = term.Term.By is not null;
        var curve = new CurveEstimate(
            isCoefficient ? CurveKind.Coefficient : CurveKind.Term, term.Term.Name, part.X.Term.Name, grid, estimates);

        // The points of a category are rows that are in it, and in no other.
        Block Points(Part any) => Block.Varying(Array.ConvertAll(grid, _ => any == part ? 1.0 : 0), grid);
        curve = part.IsCategory
            ? curve with { Category = part.By!.Name, StandardErrors = Errors(Points, estimates) }
            : fit.WithErrors(part.Position, curve);
        return isCoefficient ? curve : PartialResiduals.Add(curve, fitted.Curve, x.Span, m.Span, target.Residuals);
    }

    private double[] Errors(Func<Part, Block> pointsOf, double[] estimates) => fit.Bands().StandardErrorsOfSum(
        Array.ConvertAll(parts, part => (part.Position, pointsOf(part))), estimates, target.Regressors.Intercept);
}
