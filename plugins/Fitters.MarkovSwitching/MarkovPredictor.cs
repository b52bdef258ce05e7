using ModelHost.Numerics;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>The regimes of one target, in the data's units.</summary>
/// <param name="Means">Each regime's regression.</param>
/// <param name="Scales">The standard deviation of each regime's noise.</param>
/// <param name="Chain">The law of the regimes.</param>
internal sealed record MarkovEquation(LinearForm[] Means, double[] Scales, MarkovChain Chain)
{
    /// <summary>History by history, each regime's mean.</summary>
    public double[] MeansOf(Histories histories)
    {
        double[] own = new double[histories.Count], all = new double[own.Length * Means.Length];
        for (int regime = 0; regime < Means.Length; regime++)
        {
            Means[regime].Evaluate(histories, own);
            for (int i = 0; i < own.Length; i++)
            {
                all[i * Means.Length + regime] = own[i];
            }
        }

        return all;
    }

    /// <summary>The law of one history's next value, from arrays laid out as by <see cref="MeansOf"/>.</summary>
    public NormalMixture Mixture(ReadOnlySpan<double> probabilities, double[] means, int history) =>
        new(probabilities, means.AsSpan(history * Means.Length, Means.Length), Scales);

    /// <summary>Filters a frame, with a step for each row.</summary>
    public HamiltonFilter Filter(Frame data, int target)
    {
        Sample complete = Sample.Complete(data, Means[0].Terms);
        ReadOnlySpan<double> y = complete.Response(target).Span;
        double[] means = MeansOf(complete), observed = new double[data.Length];
        double[][] residuals = [.. Means.Select(_ => new double[data.Length])];
        for (int i = 0; i < y.Length; i++)
        {
            observed[complete.Rows[i]] = 1;
            for (int regime = 0; regime < Means.Length; regime++)
            {
                residuals[regime][complete.Rows[i]] = y[i] - means[i * Means.Length + regime];
            }
        }

        return new HamiltonFilter(Chain, Scales, residuals, observed);
    }
}

/// <summary>Weighs the regimes by their probabilities, given all earlier rows.</summary>
internal sealed record MarkovPredictor(IReadOnlyList<MarkovEquation> Equations) : IFilteringPredictor
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        if (histories is not Sample sample)
        {
            throw new InvalidOperationException("A filter must absorb the past before it forecasts.");
        }

        MarkovEquation equation = Equations[target];
        HamiltonFilter filter = equation.Filter(sample.Data, target);
        double[] regimeMeans = equation.MeansOf(sample);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = equation.Mixture(filter.Predicted(sample.Rows[i]), regimeMeans, i).Mean;
        }
    }

    public IPredictor Filter(Frame past) => new MarkovContinuation(
        Equations,
        [.. Equations.Select((equation, target) => equation.Filter(past, target).Predicted(past.Length).ToArray())]);

    /// <summary>The one-step errors, and the normal scores, which are independent if the model is right.</summary>
    public (double[] Errors, double[] Shocks) Residuals(Sample sample, int target)
    {
        MarkovEquation equation = Equations[target];
        HamiltonFilter filter = equation.Filter(sample.Data, target);
        ReadOnlySpan<double> y = sample.Response(target).Span;
        double[] regimeMeans = equation.MeansOf(sample), errors = new double[y.Length], shocks = new double[y.Length];
        for (int i = 0; i < y.Length; i++)
        {
            NormalMixture law = equation.Mixture(filter.Predicted(sample.Rows[i]), regimeMeans, i);
            (errors[i], shocks[i]) = (y[i] - law.Mean, law.Score(y[i]));
        }

        return (errors, shocks);
    }
}
