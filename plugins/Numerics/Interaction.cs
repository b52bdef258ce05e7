namespace ModelHost.Numerics;

/// <summary>
/// What a surface has beyond the sum of two curves: a level, plus products of a curve of x and a curve of z. It is held
/// level beyond the range of either, where a product of two slopes would soon run away.
/// </summary>
internal sealed record Interaction(double Level, IReadOnlyList<Curve> OfX, IReadOnlyList<Curve> OfZ)
{
    // The buffers of a stretch stay in the first cache.
    private const int Stretch = 512;

    /// <summary>Adds the value at each x and z.</summary>
    public void AddTo(ReadOnlySpan<double> x, ReadOnlySpan<double> z, Span<double> values)
    {
        Vectors.Standardize(values, -Level, 1, values);
        Span<double> left = stackalloc double[Stretch], right = stackalloc double[Stretch];
        Span<double> heldX = stackalloc double[Stretch], heldZ = stackalloc double[Stretch];
        for (int start = 0; start < values.Length && OfX.Count > 0; start += Stretch)
        {
            int count = Math.Min(Stretch, values.Length - start);
            for (int i = 0; i < count; i++)
            {
                heldX[i] = Math.Clamp(x[start + i], OfX[0].Low, OfX[0].High);
                heldZ[i] = Math.Clamp(z[start + i], OfZ[0].Low, OfZ[0].High);
            }

            for (int k = 0; k < OfX.Count; k++)
            {
                OfX[k].Evaluate(heldX[..count], left);
                OfZ[k].Evaluate(heldZ[..count], right);
                Vectors.Multiply(left[..count], right, left);
                Vectors.AddScaled(values.Slice(start, count), 1, left);
            }
        }
    }
}
