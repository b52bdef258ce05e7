using System.Text.Json.Serialization;

namespace ModelHost.Transforms;

/// <summary>
/// An invertible change of one target, with everything it needs already estimated. A transformed value depends on
/// no later row. Saved models hold these records, so their names are a file format.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "use")]
[JsonDerivedType(typeof(Power), "power")]
[JsonDerivedType(typeof(SquareRoot), "square-root")]
[JsonDerivedType(typeof(Difference), "difference")]
[JsonDerivedType(typeof(Rescale), "rescale")]
[JsonDerivedType(typeof(SeasonalRatio), "seasonal-ratio")]
[JsonDerivedType(typeof(Harmonics), "harmonics")]
[JsonDerivedType(typeof(Cleaning), "cleaning")]
[JsonDerivedType(typeof(Identity), "identity")]
internal abstract record Transform
{
    /// <summary>Whether the numbers make sense, as those from a damaged file may not.</summary>
    internal abstract bool IsValid { get; }

    /// <summary>The estimates that take variation out of the residuals, beyond a model's own constant.</summary>
    internal virtual int DegreesOfFreedom => 0;

    /// <summary>Transforms a column whose first row is at time <paramref name="start"/>. NaN stays NaN.</summary>
    /// <exception cref="DomainException">A value cannot be transformed.</exception>
    public abstract double[] Apply(ReadOnlySpan<double> values, long start);

    /// <summary>Transforms one target's paths back, in place.</summary>
    /// <param name="paths">The paths.</param>
    /// <param name="target">Which target.</param>
    /// <param name="past">The rows up to the origin, as they were before this transform.</param>
    public abstract void Invert(SamplePaths paths, int target, Frame past);

    /// <summary>Transforms one value back, or gives null if that takes its time or its past.</summary>
    public virtual double? Undo(double value) => null;
}

/// <summary>What a step comes to when the series does not call for it.</summary>
internal sealed record Identity : Transform
{
    internal override bool IsValid => true;

    public override double[] Apply(ReadOnlySpan<double> values, long start) => values.ToArray();

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
    }

    public override double? Undo(double value) => value;
}

/// <summary>Box and Cox's ((y + shift)^lambda - 1) / lambda, or the log at lambda = 0, divided by a unit.</summary>
internal sealed record Power(double Lambda, double Shift, double Unit) : Transform
{
    /// <summary>What a lower value is taken to be, where a later row may leave the transform's domain.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Floor { get; init; }

    internal override bool IsValid => Unit > 0;

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            double y = values[row] < Floor ? Floor.Value : values[row] + Shift;
            result[row] = (Lambda == 0 ? Math.Log(y) : (Math.Pow(y, Lambda) - 1) / Lambda) / Unit;
            if (y < 0 || double.IsInfinity(result[row]))
            {
                throw new DomainException(row, FormattableString.Invariant(
                    $"is {values[row]}, which has no {(Lambda == 0 ? "log" : "Box-Cox transform")}. ")
                    + "Give the transform a `shift` that makes every value positive, or leave it out");
            }
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            Span<double> values = paths[target, step].Span;
            if (Lambda == 0)
            {
                Exponential.Apply(values, Unit, Shift);
                continue;
            }

            foreach (ref double value in values)
            {
                value = Inverse(value);
            }
        }
    }

    public override double? Undo(double value) => Inverse(value);

    // A value below the transform's range stands for the lowest that the data can take.
    private double Inverse(double value)
    {
        double z = value * Unit;
        double root = Math.Max(0, Lambda * z + 1);
        return Lambda switch { 0 => Math.Exp(z), 0.5 => root * root, _ => Math.Pow(root, 1 / Lambda) } - Shift;
    }
}

/// <summary>The square root of y + shift.</summary>
internal sealed record SquareRoot(double Shift) : Transform
{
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

/// <summary>The change since <paramref name="Lag"/> rows before.</summary>
internal sealed record Difference(int Lag) : Transform
{
    internal override bool IsValid => Lag is >= 1 and <= Limits.Lag;

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            result[row] = row < Lag ? double.NaN : Change(values[row - Lag], values[row]);
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            Span<double> values = paths[target, step].Span;
            ReadOnlySpan<double> earlier = step > Lag ? paths[target, step - Lag].Span : [];
            int row = past.Length - 1 + step - Lag;
            double observed = step > Lag ? 0 : row >= 0 ? past[target].Span[row] : double.NaN;
            if (double.IsNaN(observed))
            {
                throw new MissingValueException(past.Names[target], past.TimeLabel(past.Start + row));
            }

            for (int path = 0; path < values.Length; path++)
            {
                values[path] += earlier.IsEmpty ? observed : earlier[path];
            }
        }
    }

    // In binary, 9.2 - 9.1 and 10.2 - 10.1 differ. Left so, they would not tie, and a threshold or a slope could be
    // fitted to the difference. A change within rounding error of a short decimal is therefore that decimal.
    private static double Change(double from, double to)
    {
        double change = to - from, size = Math.Max(Math.Abs(from), Math.Abs(to));
        int decimals = size is > 1e-10 and < 1e11 ? 11 - (int)Math.Ceiling(Math.Log10(size)) : 0;
        double unit = Math.Pow(10, decimals);
        double rounded = Math.Round(change * unit) / unit;
        return Math.Abs(rounded - change) <= 5e-16 * size ? rounded : change;
    }
}

/// <summary>(y - level) / scale, where the levels repeat through the seasons; there may be just one.</summary>
internal sealed record Rescale(IReadOnlyList<double> Levels, double Scale) : Transform
{
    internal override bool IsValid => Levels.Count > 0 && Scale > 0;

    internal override int DegreesOfFreedom => Levels.Count - 1;

    public static int Season(long time, int period) => (int)((time % period + period) % period);

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            result[row] = (values[row] - Levels[Season(start + row, Levels.Count)]) / Scale;
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            double level = Levels[Season(past.Start + past.Length - 1 + step, Levels.Count)];
            foreach (ref double value in paths[target, step].Span)
            {
                value = level + Scale * value;
            }
        }
    }

    public override double? Undo(double value) => Levels is [double level] ? level + Scale * value : null;
}
