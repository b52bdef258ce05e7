using MathNet.Numerics;

namespace ModelHost.Numerics;

/// <summary>The negative binomial distribution, by its mean and its size. An infinite size gives the Poisson.</summary>
internal readonly record struct CountLaw(double Mean, double Size)
{
    // Up to these counts, multiplying or adding up term by term is quicker than a special function.
    private const int ShortProduct = 16, ShortSum = 400, SmallMean = 100;

    // A walk from a guess that was further off than this gives way to bisection.
    private const int LongestWalk = 200;

    // From here on a count is as good as continuous, and the incomplete beta function is slow.
    private const double LargeMean = 1e7;

    private static readonly double[] LogFactorials =
        [.. Enumerable.Range(0, ShortSum + 1).Select(SpecialFunctions.FactorialLn)];

    public double Variance => Mean + Mean * Mean / Size;

    // Each mass is the one before it times (Lead + Growth k) / (k + 1).
    private double Lead => Mean / (1 + Mean / Size);

    private double Growth => Mean / (Size + Mean);

    private double LogMassOfZero => IsPoisson ? -Mean : -Size * SpecialFunctions.Log1p(Mean / Size);

    private bool IsPoisson => double.IsPositiveInfinity(Size);

    // The gamma distribution with the same mean and variance.
    private GammaLaw Continuous => new(Mean, Lead);

    public static CountLaw Poisson(double mean) => new(mean, double.PositiveInfinity);

    public double LogMass(double count)
    {
        if (IsPoisson && count <= ShortSum)
        {
            return count * Math.Log(Mean) - Mean - LogFactorials[(int)count];
        }

        if (count <= ShortProduct)
        {
            (double product, double lead, double growth) = (1, Lead, Growth);
            for (int k = 0; k < count; k++)
            {
                product *= (lead + growth * k) / (k + 1);
            }

            if (double.IsNormal(product))
            {
                return LogMassOfZero + Math.Log(product);
            }
        }

        return LogMassOfZero + count * Math.Log(Lead) + LogRising(count) - SpecialFunctions.GammaLn(count + 1);
    }

    public double Cumulative(double count) =>
        count <= ShortSum && Mean <= SmallMean ? AddUp(count, double.PositiveInfinity).Sum
        : Mean > LargeMean ? Continuous.Cumulative(count + 0.5)
        : Mean / Size < 1e-6 ? SpecialFunctions.GammaUpperRegularized(count + 1, Mean)
        : SpecialFunctions.BetaRegularized(Size, count + 1, Size / (Size + Mean));

    public double Quantile(double probability)
    {
        if (Mean <= SmallMean && AddUp(ShortSum, probability) is ( < ShortSum and var count, _))
        {
            return count;
        }

        double guess = Math.Round(Continuous.RoughQuantile(probability));
        return Mean > LargeMean ? Math.Round(Continuous.Quantile(probability))
            : double.IsFinite(guess) ? Walk(guess, probability)
            : guess;
    }

    // Adds the masses from 0 until a count, or until they reach a probability or no longer tell.
    private (double Count, double Sum) AddUp(double last, double probability)
    {
        (double mass, double lead, double growth) = (Math.Exp(LogMassOfZero), Lead, Growth);
        (double count, double sum, double before) = (0, mass, 0);
        for (; count < last && sum < probability && sum > before; count++)
        {
            mass *= (lead + growth * count) / (count + 1);
            (before, sum) = (sum, sum + mass);
        }

        return (count, Math.Min(1, sum));
    }

    // Adds or takes away one mass at a time, from the cumulative at a guess.
    private double Walk(double count, double probability)
    {
        (double sum, double mass) = (Cumulative(count), Math.Exp(LogMass(count)));
        (double lead, double growth) = (Lead, Growth);
        bool isNear = Math.Abs(probability - sum) < LongestWalk * mass && Math.Min(probability, 1 - probability) > 1e-6;
        for (int step = 0; isNear && step < LongestWalk; step++)
        {
            if (sum < probability)
            {
                mass *= (lead + growth * count) / (count + 1);
                (count, sum) = (count + 1, sum + mass);
            }
            else if (count > 0 && sum - mass >= probability)
            {
                (count, sum) = (count - 1, sum - mass);
                mass *= (count + 1) / (lead + growth * count);
            }
            else
            {
                return count;
            }
        }

        return Search(count, probability);
    }

    // Strides that double find counts on either side of the quantile, and bisection closes in.
    private double Search(double guess, double probability)
    {
        double below = guess - 1, above = guess;
        for (double stride = 1; Cumulative(above) < probability; stride *= 2)
        {
            (below, above) = (above, above + stride);
        }

        for (double stride = 1; above <= guess && below >= 0 && Cumulative(below) >= probability; stride *= 2)
        {
            (below, above) = (Math.Max(-1, below - stride), below);
        }

        while (above - below > 1)
        {
            double middle = Math.Floor((below + above) / 2);
            (below, above) = Cumulative(middle) < probability ? (middle, above) : (below, middle);
        }

        return above;
    }

    // The log of Γ(size + count) / (Γ(size) size^count), in which nothing large cancels however large the size.
    private double LogRising(double count) => IsPoisson
        ? 0
        : (Size + count - 0.5) * SpecialFunctions.Log1p(count / Size) - count
            + GammaLaw.StirlingError(Size + count) - GammaLaw.StirlingError(Size);
}
