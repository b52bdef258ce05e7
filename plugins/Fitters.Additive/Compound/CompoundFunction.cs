namespace ModelHost.Fitters.Additive.Compound;

/// <summary>The fitted function of a compound term: a sum of curves, and for a surface their interaction.</summary>
internal sealed record CompoundFunction(IReadOnlyList<PartCurve> Curves, PartInteraction? Interaction)
{
    /// <summary>Reads the term's function from a fit.</summary>
    public static CompoundFunction Of(CompoundTerm term, AdditiveFit fit)
    {
        Part[] parts = [.. term.PartsIn(fit)];
        return new CompoundFunction(
            [.. parts.Where(part => !part.Block.IsInteraction).Select(part => PartCurve.Of(part, fit))],
            parts is [.., { Block.IsInteraction: true } last]
                ? new PartInteraction(term.Term.Arguments[0], term.Term.Arguments[1], fit.InteractionOf(last.Position))
                : null);
    }

    /// <summary>The same function less a constant. A varying coefficient has no such form.</summary>
    public CompoundFunction Less(double level) => Interaction is { Products: var products } interaction
        ? this with { Interaction = interaction with { Products = products with { Level = products.Level - level } } }
        : this with { Curves = [.. Curves.Select(part => part with { Curve = part.Curve.Affine(1, -level, 0) })] };

    public double[] Evaluate(Histories histories)
    {
        double[] values = new double[histories.Count];
        AddTo(histories, values);
        return values;
    }

    public void AddTo(Histories histories, Span<double> values)
    {
        foreach (PartCurve curve in Curves)
        {
            curve.AddTo(histories, values);
        }

        Interaction?.Products.AddTo(
            Interaction.X.Evaluate(histories).Span, Interaction.Z.Evaluate(histories).Span, values);
    }
}

internal sealed record PartInteraction(SmoothArgument X, SmoothArgument Z, Interaction Products);

/// <summary>A curve of an argument, times any multiplier.</summary>
/// <param name="X">The argument.</param>
/// <param name="Curve">The curve.</param>
/// <param name="By">The multiplier, which for a category is its indicator.</param>
/// <param name="IsHeld">Whether the curve stays level beyond its data, whatever the forecaster's rule.</param>
internal sealed record PartCurve(SmoothArgument X, Curve Curve, Term? By, bool IsHeld)
{
    public static PartCurve Of(Part part, AdditiveFit fit)
    {
        // Time leaves its range at the first step of every forecast, and a coefficient's slope would be multiplied.
        bool hasLevelOnly = part.Block.Argument.IsEmpty;
        bool isHeld = hasLevelOnly || part.X.Period is not null || part.X.Term.Lags.Count == 0
            || part is { By: not null, IsCategory: false };
        Curve curve = hasLevelOnly ? Curves.Line([0, 1], fit.Slope(part.Position), 0) : fit.Curve(part.Position);
        return new PartCurve(part.X, curve, part.By, isHeld);
    }

    public void AddTo(Histories histories, Span<double> values)
    {
        ReadOnlySpan<double> m = By is null ? [] : By.Evaluate(histories).Span;
        double[] x = X.Evaluate(histories).ToArray(), effect = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            // A path in another category is not beyond this curve's range.
            x[i] = IsHeld || (!m.IsEmpty && m[i] == 0) ? Math.Clamp(x[i], Curve.Low, Curve.High) : x[i];
        }

        histories.Evaluate(Curve, x, effect);
        Vectors.Multiply(m, effect, effect);
        Vectors.AddScaled(values, 1, effect);
    }
}
