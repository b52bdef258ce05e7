namespace ModelHost.Fitters.Additive;

/// <summary>A fit as a search sees it: each term is kept or dropped whole, however many blocks it has.</summary>
/// <param name="Regressors">The terms.</param>
/// <param name="Blocks">The fit of their blocks.</param>
/// <param name="Kept">The positions of the terms that it has, ascending.</param>
internal sealed record TermFit(Regressors Regressors, AdditiveFit Blocks, int[] Kept)
{
    public double ResidualSumOfSquares => Blocks.ResidualSumOfSquares;

    public double Score => Blocks.Score;

    /// <summary>
    /// For a fit with no term, what R² is a share of. Under a family that makes it Cox and Snell's.
    /// </summary>
    public double TotalSumOfSquares => Regressors.Specification.Family is null
        ? Vectors.CentredSumOfSquares(Blocks.Response.Span)
        : ResidualSumOfSquares;

    public string[] Names => Array.ConvertAll(Kept, Regressors.NameOf);

    /// <inheritdoc cref="AdditiveFit.ReadyForSearch"/>
    public TermFit ReadyForSearch() => this with { Blocks = Blocks.ReadyForSearch() };

    /// <summary>Fits exactly these terms, with the selector's choice of each one's shape and smoothness.</summary>
    public TermFit Tune(int[] terms) => new(Regressors, Blocks.Tune(Regressors.BlocksOf(terms)), terms);

    /// <summary>Fits exactly these terms as the model to report.</summary>
    public TermFit Complete(int[] terms) => new(Regressors, Blocks.Complete(Regressors.BlocksOf(terms)), terms);

    public bool Beats(TermFit other) => Blocks.Beats(other.Blocks);

    /// <inheritdoc cref="AdditiveFit.LeadOver"/>
    public double LeadOver(TermFit other) => Blocks.LeadOver(other.Blocks);

    public TermFit Without(int term) => Keeping(KeptBut(term));

    /// <summary>The selector's best change to one term, and the score it promises; null if that is no gain.</summary>
    public (Func<TermFit> Make, double Score)? BestChange(int term)
    {
        if (Regressors.IsOneBlock(term))
        {
            return Blocks.BestChange(term) is var (setting, score) ? (() => With(term, setting), score) : null;
        }

        TermFit best = !Kept.Contains(term) ? Keeping(KeptAnd(term))
            : new[] { Without(term), Retuned(term) }.MinBy(fit => fit.Score)!;
        return best.Beats(this) ? (() => best, best.Score) : null;
    }

    /// <summary>Adds a term, or drops one that is kept, only precisely enough to screen.</summary>
    /// <param name="term">Which term.</param>
    /// <param name="entering">The setting of each block, for when it comes in.</param>
    public TermFit Screen(int term, IReadOnlyList<Setting> entering)
    {
        int[] terms = Kept.Contains(term) ? KeptBut(term) : KeptAnd(term);
        return new(Regressors, Blocks.With(SettingsFor(terms, block => entering[block]), screening: true), terms);
    }

    private int[] KeptBut(int term) => Array.FindAll(Kept, other => other != term);

    private int[] KeptAnd(int term)
    {
        int[] terms = [.. KeptBut(term), term];
        Array.Sort(terms);
        return terms;
    }

    private TermFit With(int term, Setting setting) =>
        new(Regressors, Blocks.With(term, setting), setting.Shape == Shape.Dropped ? KeptBut(term) : KeptAnd(term));

    private TermFit Retuned(int term) =>
        this with { Blocks = Blocks.Retune(Array.FindAll(Blocks.Kept, block => Regressors.TermOf(block) == term)) };

    // The selector tunes the blocks that come in. Dropping a curve may bring in a surface's own.
    private TermFit Keeping(int[] terms)
    {
        int[] entering = [.. Regressors.BlocksOf(terms).Except(Blocks.Kept)];
        AdditiveFit fit = Blocks.With(
            SettingsFor(terms, block => new Setting(Regressors.Blocks[block].LinearShape)), screening: false);
        return new TermFit(Regressors, entering.Length > 0 ? fit.Retune(entering) : fit, terms);
    }

    private Setting[] SettingsFor(int[] terms, Func<int, Setting> entering)
    {
        var settings = new Setting[Regressors.Blocks.Count];
        foreach (int block in Regressors.BlocksOf(terms))
        {
            settings[block] = Blocks.Settings[block].Shape == Shape.Dropped ? entering(block) : Blocks.Settings[block];
        }

        return settings;
    }
}
