using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>Polynomials in the backshift operator B, as their coefficients from the constant 1 up.</summary>
internal static class LagPolynomial
{
    /// <summary>1 + sign (c1 B^spacing + c2 B^(2 spacing) + ...).</summary>
    public static double[] Of(ReadOnlySpan<double> coefficients, int sign, int spacing)
    {
        double[] polynomial = new double[coefficients.Length * spacing + 1];
        polynomial[0] = 1;
        for (int i = 0; i < coefficients.Length; i++)
        {
            polynomial[(i + 1) * spacing] = sign * coefficients[i];
        }

        return polynomial;
    }

    /// <summary>
    /// The autoregressive coefficients that have given partial autocorrelations, by Levinson's recursion.
    /// </summary>
    public static double[] FromPartials(ReadOnlySpan<double> partials)
    {
        double[] coefficients = partials.ToArray();
        for (int order = 1; order < coefficients.Length; order++)
        {
            for (int low = 0, high = order - 1; low <= high; low++, high--)
            {
                (coefficients[low], coefficients[high]) = (
                    coefficients[low] - partials[order] * coefficients[high],
                    coefficients[high] - partials[order] * coefficients[low]);
            }
        }

        return coefficients;
    }

    public static double[] Times(this double[] first, double[] second)
    {
        double[] product = new double[first.Length + second.Length - 1];
        for (int i = 0; i < first.Length; i++)
        {
            Vectors.AddScaled(product.AsSpan(i, second.Length), first[i], second);
        }

        return product;
    }

    /// <summary>The first <paramref name="count"/> coefficients of the power series of a ratio.</summary>
    public static double[] Over(this double[] numerator, double[] denominator, int count)
    {
        double[] ratio = new double[count];
        for (int i = 0; i < count; i++)
        {
            ratio[i] = i < numerator.Length ? numerator[i] : 0;
            for (int j = 1; j <= i && j < denominator.Length; j++)
            {
                ratio[i] -= denominator[j] * ratio[i - j];
            }
        }

        return ratio;
    }

    /// <summary>Whether every root lies beyond a radius.</summary>
    public static bool HasRootsBeyond(this double[] polynomial, double radius) =>
        StepDown(radius == 1 ? polynomial : [.. polynomial.Select((value, i) => value * Math.Pow(radius, i))]) != null;

    /// <summary>
    /// The autocovariances at lags 0 to <paramref name="count"/> - 1 of ar(B) y = ma(B) e, for noise of variance 1.
    /// </summary>
    public static double[] Autocovariances(double[] ar, double[] ma, int count)
    {
        double[][] predictors = StepDown(ar) ?? throw new ModelException("the autoregressive part is not stationary");

        // Those of the autoregression alone, by the Yule-Walker equation of each order's best predictor.
        double[] pure = new double[count + ma.Length];
        pure[0] = 1;
        foreach (double[] predictor in predictors.AsSpan(1))
        {
            pure[0] /= 1 - predictor[^1] * predictor[^1];
        }

        for (int lag = 1; lag < pure.Length; lag++)
        {
            double[] predictor = predictors[Math.Min(lag, ar.Length - 1)];
            for (int j = 1; j < predictor.Length; j++)
            {
                pure[lag] -= predictor[j] * pure[lag - j];
            }
        }

        double[] covariances = new double[count];
        for (int shift = 1 - ma.Length; shift < ma.Length; shift++)
        {
            double weight = Vectors.Dot(ma.AsSpan(Math.Abs(shift)), ma);
            for (int lag = 0; weight != 0 && lag < count; lag++)
            {
                covariances[lag] += weight * pure[Math.Abs(lag + shift)];
            }
        }

        return covariances;
    }

    // Levinson's recursion in reverse: the best predictor of each order, or null if a root is within the unit circle.
    private static double[][]? StepDown(double[] polynomial)
    {
        double[][] predictors = new double[polynomial.Length][];
        predictors[^1] = polynomial;
        for (int order = polynomial.Length - 1; order > 0; order--)
        {
            double[] higher = predictors[order], lower = predictors[order - 1] = new double[order];
            double reflection = higher[order];
            if (!(Math.Abs(reflection) < 1))
            {
                return null;
            }

            for (int j = 0; j < order; j++)
            {
                lower[j] = (higher[j] - reflection * higher[order - j]) / (1 - reflection * reflection);
            }
        }

        return predictors;
    }
}
