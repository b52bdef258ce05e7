namespace ModelHost.Plugins.Tests;

/// <summary>Seeded series on which stated probabilities are checked. Row 0 is a January.</summary>
internal static class Processes
{
    public static double[] Draw(string name, int length, int seed)
    {
        var random = new RandomSource(7000 + seed);
        double variance = 1, last = 0;
        double Squares(int count) => Enumerable.Range(0, count).Sum(_ => Math.Pow(random.NextNormal(), 2));
        double Garch()
        {
            variance = 0.05 + 0.15 * last * last + 0.8 * variance;
            return last = Math.Sqrt(variance) * random.NextNormal();
        }

        double[] Run(Func<double[], int, double> mean, Func<double> noise = null)
        {
            double[] y = new double[length + 120];
            for (int t = 12; t < y.Length; t++)
            {
                y[t] = mean(y, t) + (noise ?? random.NextNormal)();
            }

            return y[120..];
        }

        static double Linear(double[] y, int t) => 0.6 * y[t - 1] - 0.25 * y[t - 2];
        double[] Spoiled(double[] y, double size)
        {
            y[length / 3] += size;
            return y;
        }

        return name switch
        {
            "gaussian" => Run(Linear),
            "heavy-tailed" => Run(Linear, () => random.NextNormal() / Math.Sqrt(Squares(3) / 3)),
            "skewed" => Run(Linear, () => Squares(2) / 2 - 1),
            "garch" => Run(Linear, Garch),
            "outlier" => Spoiled(Run((y, t) => 0.8 * y[t - 1]), 8),
            "gross outlier" => Spoiled(Run((y, t) => 1.3 * y[t - 1] - 0.6 * y[t - 2]), -100),
            "seasonal" =>
                [.. Run(Linear).Select((y, t) => y + 4 * Math.Exp(Math.Sin(Math.PI * t / 6)) + (t % 12 == 11 ? 3 : 0))],
            "seasonal lag" => Run((y, t) => 0.7 * y[t - 12]),
            "moving average" => Run((_, _) => 0.8 * last, () => last = random.NextNormal()),
            "random walk" => Run((y, t) => y[t - 1]),
            "threshold" => Run((y, t) => y[t - 1] <= 0.5 ? 0.7 * y[t - 1] : -0.4 * y[t - 1]),
            "exponential" => Run((y, t) => (-0.4 + 1.6 * Math.Exp(-y[t - 1] * y[t - 1] / 2)) * y[t - 1]),
            "smooth transition" => Run((y, t) => (0.7 - 1.1 / (1 + Math.Exp(-3 * y[t - 2]))) * y[t - 1]),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
    }
}
