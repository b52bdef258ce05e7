using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>The regression of the targets' changes on their last levels, their earlier changes and any terms.</summary>
internal sealed class ChangeSystem
{
    public ChangeSystem(Specification specification, int order, Sample sample)
    {
        (Specification, Order, Sample) = (specification, order, sample);
        Lag[] lags = [.. Enumerable.Range(0, order * Targets).Select(i => new Lag(i % Targets, i / Targets + 1))];
        Changes = [.. Enumerable.Range(0, Targets).Select(target => Change(new Lag(target, 0)))];
        Levels = [.. Enumerable.Range(0, Targets).Select(target => sample[new Lag(target, 1)])];
        ShortRun = [.. lags.Select(Change), .. specification.Terms.Select(sample.Column)];
        ShortRunNames =
        [
            .. lags.Select(lag => $"change({specification.Lag(lag.Column, lag.Steps).Name})"),
            .. specification.Terms.Select(term => term.Name),
        ];
    }

    public Specification Specification { get; }

    /// <summary>How many earlier changes of each target are regressors.</summary>
    public int Order { get; }

    public Sample Sample { get; }

    public int Targets => Specification.Targets.Count;

    public ReadOnlyMemory<double>[] Changes { get; }

    public ReadOnlyMemory<double>[] Levels { get; }

    /// <summary>The earlier changes, lag by lag, and then the study's terms.</summary>
    public ReadOnlyMemory<double>[] ShortRun { get; }

    public string[] ShortRunNames { get; }

    public static Sample Rows(Design design, int order) =>
        Sample.Complete(design.Data, design.Specification.TermsAt(order + 1));

    /// <summary>One target's last level less the betas times those of the last targets.</summary>
    public LinearForm Relation(int target, double[] betas) => new(
        0,
        [Specification.Lag(target, 1), .. betas.Select((_, j) => Specification.Lag(Targets - betas.Length + j, 1))],
        [1, .. betas.Select(beta => -beta)]);

    public double[] Values(LinearForm relation)
    {
        double[] values = new double[Sample.Count];
        relation.Evaluate(Sample, values);
        return values;
    }

    /// <summary>A target's next level, from the regression of its change on the relations and the short run.</summary>
    public LinearForm InLevels(int target, IReadOnlyList<LinearForm> relations, Regression change)
    {
        // The levels come lag by lag, as the changes do, so a change is a level less the one a block later.
        double[] levels = new double[(Order + 1) * Targets];
        levels[target] = 1;
        foreach ((LinearForm relation, double adjustment) in relations.Zip(change.Slopes))
        {
            foreach ((Term level, double weight) in relation.Terms.Zip(relation.Slopes))
            {
                levels[level.Lags[0].Column] += adjustment * weight;
            }
        }

        ReadOnlySpan<double> shortRun = change.Slopes.AsSpan(relations.Count);
        int changes = Order * Targets;
        Vectors.AddScaled(levels.AsSpan(0, changes), 1, shortRun);
        Vectors.AddScaled(levels.AsSpan(Targets), -1, shortRun);
        return new LinearForm(change.Intercept, Specification.TermsAt(Order + 1), [.. levels, .. shortRun[changes..]]);
    }

    private ReadOnlyMemory<double> Change(Lag lag)
    {
        double[] change = Sample[lag].ToArray();
        Vectors.AddScaled(change, -1, Sample[lag with { Steps = lag.Steps + 1 }].Span);
        return change;
    }
}
