namespace ModelHost.Abstractions;

/// <summary>What the study says of a model's form, apart from any data.</summary>
public sealed record Specification
{
    /// <summary>The targets, which are the first columns of the frame.</summary>
    public required IReadOnlyList<string> Targets { get; init; }

    /// <summary>The known inputs, which follow the targets in the frame.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>
    /// Those of the inputs that hold text. Their columns have an arbitrary code for each category, so read them only
    /// through the study's terms.
    /// </summary>
    public IReadOnlyList<string> CategoricalInputs { get; init; } = [];

    /// <summary>The study's <c>terms</c>, with ranges spelled out. None reads a target's current value.</summary>
    public IReadOnlyList<Term> Terms { get; init; } = [];

    /// <summary>The study's <c>order</c>, for the selector to choose from; 0 when it gives none.</summary>
    public IntRange Orders { get; init; }

    /// <summary>Whether the model has a constant.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>The study's <c>family</c>, or null for a Gaussian model. See <see cref="IFamilyFitter"/>.</summary>
    public IFamily? Family { get; init; }

    /// <summary>The study's <c>offset</c>: a term whose coefficient is 1. See <see cref="IFamilyFitter"/>.</summary>
    public Term? Offset { get; init; }

    /// <summary>
    /// The terms that stand in <see cref="TermsAt"/> for the lags of the targets, where a family has its own.
    /// </summary>
    public IReadOnlyDictionary<Lag, Term>? LagTerms { get; init; }

    /// <summary>Every candidate term: those of the highest order.</summary>
    public IReadOnlyList<Term> AllTerms => TermsAt(Orders.To);

    /// <summary>The term for a column, target or input, <paramref name="steps"/> rows back.</summary>
    public Term Lag(int column, int steps) =>
        Term.Of(column < Targets.Count ? Targets[column] : Inputs[column - Targets.Count], new Lag(column, steps));

    /// <summary>
    /// Lags 1 to <paramref name="order"/> of every target, lag by lag, then <see cref="Terms"/>. A lag that is among
    /// the terms appears once, there.
    /// </summary>
    public IReadOnlyList<Term> TermsAt(int order) =>
    [
        .. Enumerable.Range(1, order)
            .SelectMany(steps => Targets.Select((_, target) => Lag(target, steps)))
            .Select(lag => LagTerms?[lag.Lags[0]] ?? lag)
            .Where(lag => !Terms.Any(term => Repeats(term, lag))),
        .. Terms,
    ];

    /// <summary>The needs of a linear regression on <see cref="AllTerms"/>, with two rows to spare.</summary>
    /// <exception cref="ModelException">There is no term. A constant alone needs a family or offset.</exception>
    public DataNeeds RegressionNeeds()
    {
        IReadOnlyList<Term> terms = AllTerms;
        int memory = terms.Select(term => term.Memory).Append(Offset?.Memory ?? 0).Max();
        return terms.Count > 0 || (Intercept && (Family is not null || Offset is not null))
            ? new DataNeeds(memory, terms.Count + (Intercept ? 1 : 0) + 2)
            : throw new ModelException("it has nothing to regress on. Give it an `order` or `terms`");
    }

    private static bool Repeats(Term term, Term lag) => lag.AsLag is null
        ? term.Name == lag.Name || term.Name == $"linear({lag.Name})"
        : term.AsLag == lag.AsLag;
}

/// <summary>A model's specification with the data to fit it to.</summary>
/// <param name="Specification">The model's form.</param>
/// <param name="Data">
/// The rows to fit, after any transform. Take complete ones with <see cref="Sample.Complete"/>.
/// </param>
public sealed record Design(Specification Specification, Frame Data);
