using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Fitters.Neural;

/// <summary>The activation a = z / sqrt(1 + z²). It has the shape of tanh, at a fraction of the cost.</summary>
internal static class Sigmoid
{
    public static void Apply(Span<double> values)
    {
        Span<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> z in blocks)
        {
            z /= Vector.SquareRoot(Vector<double>.One + z * z);
        }

        foreach (ref double z in values[(blocks.Length * Vector<double>.Count)..])
        {
            z /= Math.Sqrt(1 + z * z);
        }
    }

    /// <summary>Multiplies each value by the derivative at its activation, which is (1 - a²)^1.5.</summary>
    public static void ApplySlopes(ReadOnlySpan<double> activations, Span<double> values)
    {
        ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(activations);
        Span<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (int block = 0; block < blocks.Length; block++)
        {
            Vector<double> rest = Vector.Abs(Vector<double>.One - from[block] * from[block]);
            blocks[block] *= rest * Vector.SquareRoot(rest);
        }

        for (int i = blocks.Length * Vector<double>.Count; i < values.Length; i++)
        {
            double rest = Math.Abs(1 - activations[i] * activations[i]);
            values[i] *= rest * Math.Sqrt(rest);
        }
    }
}
