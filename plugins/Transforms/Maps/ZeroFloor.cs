using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Transforms;

/// <summary>Leaves the data as they are, and raises negative paths to 0 unless the series has been negative.</summary>
internal sealed record ZeroFloor() : SeriesMap(Name)
{
    public const string Name = "zero-floor";

    internal override bool IsValid => true;

    public override double[] Apply(ReadOnlySpan<double> values, long start) => values.ToArray();

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        if (HasNegative(past[target].Span))
        {
            return;
        }

        for (int step = 1; step <= paths.Horizon; step++)
        {
            Span<double> values = paths[target, step].Span;
            foreach (ref double value in HasNegative(values) ? values : [])
            {
                value = Math.Max(0, value);
            }
        }
    }

    public override double? Undo(double value) => value;

    internal static bool HasNegative(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        bool found = false;
        foreach (Vector<double> block in blocks)
        {
            found |= Vector.LessThanAny(block, Vector<double>.Zero);
        }

        foreach (double value in values[(blocks.Length * Vector<double>.Count)..])
        {
            found |= value < 0;
        }

        return found;
    }
}
