namespace ModelHost.Transforms;

/// <summary>The square root of y + shift.</summary>
internal sealed record SquareRoot(double Shift) : SeriesMap(Name)
{
    public const string Name = "square-root";

    internal override bool IsValid => double.IsFinite(Shift);

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] all = values.ToArray();
        return Array.FindIndex(all, value => value + Shift < 0) is >= 0 and int row
            ? throw new DomainException(row, FormattableString.Invariant($"is {all[row]}, which has no square root. ")
                + "Give the transform a `shift` that leaves no value negative, or leave it out")
            : Array.ConvertAll(all, value => Math.Sqrt(value + Shift));
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            foreach (ref double value in paths[target, step].Span)
            {
                value = Inverse(value);
            }
        }
    }

    public override double? Undo(double value) => Inverse(value);

    // A negative root stands for the lowest value that the data can take.
    private double Inverse(double root) => (root < 0 ? 0 : root * root) - Shift;
}
