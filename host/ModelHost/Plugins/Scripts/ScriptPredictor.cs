using System.Text.Json.Serialization;

namespace ModelHost.Plugins.Scripts;

/// <summary>
/// What is saved of a script's fit: its rows and seed, from which it is made again. The script's own object is never
/// saved, since loading a pickle or an RDS file can run any code.
/// </summary>
/// <param name="Terms">The terms.</param>
/// <param name="X">Per term, its values at the fitted rows.</param>
/// <param name="Y">Per target, likewise.</param>
/// <param name="Seed">The seed of the fit.</param>
/// <param name="LastFitted">Per target, the last few fitted values, by which another fit is told from this one.</param>
internal record ScriptRows(
    IReadOnlyList<Term> Terms,
    IReadOnlyList<double[]> X,
    IReadOnlyList<double[]> Y,
    int Seed,
    IReadOnlyList<double[]> LastFitted)
{
    /// <summary>Where the rows lie in the series, if the script's <c>fit</c> takes that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int>? Positions { get; init; }
}

/// <summary>A script's models, one per target, as a function of the past.</summary>
internal sealed record ScriptPredictor : ScriptRows, IPredictor, IRefittable
{
    private readonly Lazy<ScriptModel[]> models;
    private readonly IFitter? refitter;

    public ScriptPredictor(ScriptRows rows, Func<ScriptModel[]> models, IFitter? refitter = null)
        : base(rows) => (this.models, this.refitter) = (new(models, LazyThreadSafetyMode.PublicationOnly), refitter);

    IFitter? IRefittable.Refitter => refitter;

    public void Predict(Histories histories, int target, Span<double> means) =>
        models.Value[target].Predict([.. Terms.Select(term => term.Evaluate(histories))], means);
}
