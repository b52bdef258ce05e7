using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

public sealed record PersistenceOptions : PluginOptions
{
    [Description("Which earlier value to repeat: 12 gives the same month of last year.")]
    [Range(1, 10_000)]
    public int Lag { get; init; } = 1;
}

/// <summary>The random walk, which estimates nothing. Its errors are the changes seen so far, either way up.</summary>
[Fitter("persistence", "Repeats the last value, or that of the last season.")]
public sealed class Persistence(PersistenceOptions options) : IFitter, IIgnoresKeys
{
    public DataNeeds Needs(Specification specification) => new(options.Lag, Rows: 1);

    public FittedModel Fit(Design design, FitContext context)
    {
        Term[] lags =
            [.. design.Specification.Targets.Select((_, target) => design.Specification.Lag(target, options.Lag))];
        Sample sample = Sample.Complete(design.Data, lags).Require(1);
        ReadOnlyMemory<double> Changes(Term lag, int target)
        {
            double[] changes = sample.Response(target).ToArray();
            Vectors.AddScaled(changes, -1, sample.Column(lag).Span);
            return changes;
        }

        return new FittedModel(
            new LinearPredictor([.. lags.Select(lag => new LinearForm(0, [lag], [1]))]),
            new Residuals(sample, [.. lags.Select(Changes)]) { Law = ShockLaw.Symmetric },
            () => [.. lags.Select(Describe)])
        {
            DegreesOfFreedomOf = _ => 0,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<LinearPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        ModelKeys.Order | ModelKeys.Terms | ModelKeys.Intercept | ModelKeys.Smoother | ModelKeys.Selector;

    private static Equation Describe(Term lag) =>
        new() { DegreesOfFreedom = 0, Terms = [new TermSummary(lag.Name, TermForm.Linear, 0)] };
}
