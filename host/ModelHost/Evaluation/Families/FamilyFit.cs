using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using ModelHost.Numerics;
using ModelHost.Studies;
using static System.FormattableString;

namespace ModelHost.Evaluation;

/// <summary>Takes one target's fit from the link's scale, where the fitter left it, to that of the data.</summary>
internal sealed class FamilyFit
{
    private const double Normal975 = 1.959964;

    private readonly CheckedFamily family;
    private readonly Likelihood likelihood;
    private readonly double[] means, deviances;
    private readonly double parameter, deviance;

    private FamilyFit(FittedModel fit, CheckedFamily family, int target, Workers workers)
    {
        Sample sample = fit.Residuals.Sample;
        this.family = family;
        likelihood = new Likelihood(family, sample.Response(target), workers);
        means = new double[sample.Count];
        new FamilyPredictor(fit.Predictor, family, []).Predict(sample, target, means);
        parameter = family.Parameter is null ? 1 : likelihood.Profile(means).Parameter;
        deviances = Values.ToArray();
        workers.ForRows(deviances.Length, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                deviances[i] = -2 * family.LogLikelihood(deviances[i], means[i], parameter);
            }
        });

        deviance = Vectors.Sum(deviances);
        if (!double.IsFinite(deviance))
        {
            throw new ModelException($"under {family.Choice.Plugin} the fit has no finite likelihood");
        }
    }

    private ReadOnlySpan<double> Values => likelihood.Values.Span;

    /// <summary>The model with its means, its quantile residuals as shocks, and all that the family adds.</summary>
    /// <param name="fit">The fitter's result, with any offset in its predictor.</param>
    /// <param name="family">The family.</param>
    /// <param name="random">Spreads the residual of a whole number over the probability of that number.</param>
    /// <param name="workers">The threads.</param>
    public static FittedModel Complete(FittedModel fit, CheckedFamily family, RandomSource random, Workers workers)
    {
        Frame data = fit.Residuals.Sample.Data;
        FamilyFit[] fits =
            [.. Enumerable.Range(0, data.TargetCount).Select(target => new FamilyFit(fit, family, target, workers))];
        ReadOnlyMemory<double>[] shocks = [.. fits.Select(one => one.QuantileResiduals(random))];
        FamilyTarget[] targets =
        [
            .. fits.Select((one, target) => new FamilyTarget(
                one.parameter,
                TensorPrimitives.MinNumber(data[target].Span),
                TensorPrimitives.MaxNumber(data[target].Span),
                Array.ConvertAll(shocks, other => Correlation(shocks[target].Span, other.Span)))),
        ];
        return new FittedModel(
            new FamilyPredictor(fit.Predictor, family, targets),
            new Residuals(fit.Residuals.Sample, [.. fits.Select(one => one.Residuals())])
            {
                Shocks = shocks,
                Deviances = [.. fits.Select(one => new ReadOnlyMemory<double>(one.deviances))],
            },
            () => [.. fit.Describe().Zip(fits, (equation, one) => one.Describe(equation))])
        {
            DegreesOfFreedomOf = fit.DegreesOfFreedomOf,
        };
    }

    private static double Correlation(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Vectors.Dot(a, b) / Math.Max(double.Epsilon, Math.Sqrt(Vectors.SumOfSquares(a) * Vectors.SumOfSquares(b)));

    private ReadOnlyMemory<double> Residuals()
    {
        double[] residuals = Values.ToArray();
        Vectors.AddScaled(residuals, -1, means);
        return residuals;
    }

    // Dunn and Smyth (1996). If the model is right these are independent and standard normal.
    private ReadOnlyMemory<double> QuantileResiduals(RandomSource random)
    {
        // They are drawn in order, before the rows are shared among threads.
        double[]? uniforms = family.IsDiscrete ? Array.ConvertAll(means, _ => random.NextDouble()) : null;
        double[] residuals = new double[means.Length];
        likelihood.Workers.ForRows(residuals.Length, (from, to) =>
        {
            ReadOnlySpan<double> values = Values;
            for (int i = from; i < to; i++)
            {
                double level = family.Cumulative(values[i], means[i], parameter)
                    - (uniforms is null ? 0 : uniforms[i] * Math.Exp(-deviances[i] / 2));
                residuals[i] =
                    Normal.InvCDF(0, 1, Math.Clamp(level, FamilyPredictor.LeastTail, 1 - FamilyPredictor.LeastTail));
            }
        });

        return residuals;
    }

    private Equation Describe(Equation equation)
    {
        bool isConstant = !Values.ContainsAnyExcept(Values[0]);
        string? certainty = Certainty(isConstant);
        List<string?> messages = [.. equation.Messages, certainty, family.Misfit(Values, means)];

        // Rows that are fitted as certain leave no residuals, so a robust error would call an infinite estimate exact.
        List<Coefficient> coefficients =
            [.. equation.Coefficients.Select(own => certainty is null ? own : own with { RobustError = null })];
        if (family.Parameter is { Name: string name })
        {
            double? error = likelihood.LogParameterError(means, parameter, deviance);
            double reach = Math.Exp(Normal975 * error ?? 0);
            coefficients.Add(new Coefficient($"({name})", parameter, parameter * error)
            {
                Interval95 = error is not null && double.IsFinite(parameter * reach)
                    ? new Interval(parameter / reach, parameter * reach)
                    : null,
            });
            messages.Add(error is null && !isConstant
                ? $"the {name} has no standard error, since the data fit as well with it at its limit"
                : null);
        }

        string scale = $"coefficients and curves are on the scale of the {family.Link.Name} of the mean";
        return equation with
        {
            DegreesOfFreedom = equation.DegreesOfFreedom + (family.Parameter is null ? 0 : 1),
            Messages = [.. messages.OfType<string>()],
            Coefficients = coefficients,
            Findings = [.. equation.Findings, new Finding(FamilyChoice.Key, family.Choice.Name, -deviance / 2, scale)],
        };
    }

    private string? Certainty(bool isConstant) => likelihood.CountCertain(means) switch
    {
        0 => null,
        _ when isConstant => Invariant($"all {means.Length} fitted values are {Values[0]}, so the model forecasts ")
            + "that value, and its coefficients mean nothing",
        int count => $"the terms separate {count} of {means.Length} rows perfectly, so those are fitted as certain, "
            + "and some coefficients have no finite estimate. Use fewer terms or more rows",
    };
}
