using System.Text.Json.Serialization;

namespace ModelHost.Transforms;

/// <summary>Box and Cox's ((y + shift)^lambda - 1) / lambda, or the log at lambda = 0, divided by a unit.</summary>
internal sealed record Power(double Lambda, double Shift, double Unit) : SeriesMap(Name)
{
    public const string Name = "power";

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
