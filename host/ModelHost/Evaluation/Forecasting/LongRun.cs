using static System.FormattableString;

namespace ModelHost.Evaluation;

/// <summary>Where a model's skeleton goes from the end of the data, with the noise left out.</summary>
internal static class LongRun
{
    public const int Steps = 2000;
    public const string Diverges = "diverges";

    private const string Check = "long-run";
    private const int Window = 250;
    private const int LongestPeriod = 100;

    // In standard deviations of the data.
    private const double Tolerance = 1e-4;
    private const double Far = 1e6;

    /// <summary>One finding per target, or none if the skeleton needs future inputs.</summary>
    public static IReadOnlyList<Finding> Of(ForecastRequest request)
    {
        var skeleton = new Simulation(request, 1);
        Frame past = request.Past;
        double[][] paths = [.. Enumerable.Range(0, past.TargetCount).Select(_ => new double[Steps])];
        double[] scales = [.. paths.Select((_, target) => Spread(past[target].Span))];
        for (int step = 1; ; step++)
        {
            try
            {
                skeleton.Advance(shocks: null);
            }
            catch (MissingValueException)
            {
                return [];
            }

            for (int target = 0; target < paths.Length; target++)
            {
                paths[target][step - 1] = skeleton.Paths[target, step].Span[0];
                if (!(Math.Abs(paths[target][step - 1] - paths[target][0]) <= Far * scales[target]))
                {
                    string detail = $"without noise, {past.Names[target]} grows beyond all bounds by step {step}";
                    return [.. paths.Select(_ => new Finding(Check, Diverges, step, detail))];
                }
            }

            if (step % Window == 0)
            {
                double[][] tails = [.. paths.Select(path => path[(step - Window)..step])];
                int?[] periods = [.. tails.Select((tail, target) => Period(tail, Tolerance * scales[target]))];
                if (step == Steps || periods.All(period => period == 1))
                {
                    return [.. tails.Zip(periods, Describe)];
                }
            }
        }
    }

    private static double Spread(ReadOnlySpan<double> values)
    {
        (double count, double mean, double squares) = (0, 0, 0);
        foreach (double value in values[Math.Max(0, values.Length - 10_000)..])
        {
            if (!double.IsNaN(value))
            {
                double change = value - mean;
                mean += change / ++count;
                squares += change * (value - mean);
            }
        }

        return squares > 0 ? Math.Sqrt(squares / count) : Math.Max(1, Math.Abs(mean));
    }

    // Each value is compared with its counterpart in the first round, so that a slow drift cannot pass for a cycle.
    private static int? Period(double[] tail, double tolerance)
    {
        for (int period = 1; period <= LongestPeriod; period++)
        {
            int matched = period;
            while (matched < tail.Length && Math.Abs(tail[matched] - tail[matched % period]) <= tolerance)
            {
                matched++;
            }

            if (matched == tail.Length)
            {
                return period;
            }
        }

        return null;
    }

    private static Finding Describe(double[] tail, int? period)
    {
        string range = Invariant($"between {tail.Min():G5} and {tail.Max():G5}");
        if (period is not null)
        {
            return period == 1
                ? new Finding(Check, "fixed point", tail[^1], Invariant($"without noise it settles at {tail[^1]:G5}"))
                : new Finding(Check, "cycle", period, $"without noise it repeats every {period} steps, {range}");
        }

        double level = tail.Average();
        int[] rises = [.. Enumerable.Range(1, tail.Length - 1).Where(i => tail[i - 1] < level && tail[i] >= level)];
        if (rises.Length < 3)
        {
            return new Finding(Check, "drifts", null, $"without noise it has not settled after {Steps} steps");
        }

        double spacing = (rises[^1] - rises[0]) / (rises.Length - 1.0);
        return new Finding(Check, "oscillates", spacing, Invariant(
            $"without noise it swings {range} about every {spacing:F1} steps, with no short exact period"));
    }
}
