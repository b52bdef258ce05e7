using System.Text.Json.Nodes;
using ModelHost.Documents;
using ModelHost.Plugins;
using ModelHost.Transforms;

namespace ModelHost.Studies;

/// <summary>A model of the study, after its lists have been expanded.</summary>
/// <param name="Name">The name in the tables, such as <c>additive/pspline</c>.</param>
/// <param name="Place">Where the study defines it.</param>
internal abstract record ModelPlan(string Name, Place Place)
{
    /// <summary>The name as written in the study, before expansion.</summary>
    public required string Family { get; init; }

    /// <summary>The fitted models that it is made of.</summary>
    public virtual IEnumerable<FitPlan> Fits => [];

    /// <summary>Every plugin that it may run.</summary>
    public virtual IEnumerable<Choice> Choices => [];

    /// <summary>Whether it is the model named, or one of those that its lists expand to.</summary>
    public bool IsWithin(string name) => PoolSection.IsWithin(Name, name);

    public abstract JsonObject ToJson();
}

/// <summary>A model that a fitter estimates.</summary>
internal sealed record FitPlan(string Name, Place Place) : ModelPlan(Name, Place)
{
    public required Specification Specification { get; init; }

    public required Choice Fitter { get; init; }

    /// <summary>What stands in for the fitter's instance, if anything. See <see cref="Repeating"/>.</summary>
    public IFitter? Refitter { get; private init; }

    public required Choice Smoother { get; init; }

    public required Choice Selector { get; init; }

    public SmoothingChoice Smoothing { get; init; } = SmoothingChoice.Auto;

    /// <summary>The level of every curve; null if the fit chooses it.</summary>
    public double? Smoothness { get; init; }

    public Loss Loss { get; init; }

    /// <summary>The plugin of the model's <c>family</c>; null for a Gaussian model.</summary>
    public Choice? Distribution => (Specification.Family as CheckedFamily)?.Choice;

    /// <summary>Null if the noise is the fitter's own.</summary>
    public Choice? Variance { get; init; }

    public required Choice Forecaster { get; init; }

    public Strategy Strategy { get; init; }

    public Intervals Intervals { get; init; }

    public required IReadOnlyList<TransformStep> Transforms { get; init; }

    /// <summary>What the fitter needs, with the rows that differencing uses up counted as memory.</summary>
    public DataNeeds Needs { get; init; }

    public double? TimeLimit { get; init; }

    /// <summary>The rows that each lag of each target must have; a shorter series gets a lower order.</summary>
    public int? RowsPerLag { get; init; }

    /// <summary>The fewest rows that the model is fitted to.</summary>
    public int? LeastRows { get; init; }

    /// <summary>How each fit chooses among candidates. The other properties are then one candidate's.</summary>
    public Tuning? Tuning { get; init; }

    /// <summary>The forms that a fit may take: the candidates, or else the model itself.</summary>
    public IEnumerable<FitPlan> Forms => Tuning?.Candidates.Select(candidate => candidate.Plan) ?? [this];

    public override IEnumerable<FitPlan> Fits => [this];

    public override IEnumerable<Choice> Choices => Tuning is null
        ? new[] { Fitter, Smoother, Selector, Smoothing.Selector, Distribution, Variance, Forecaster }.OfType<Choice>()
            .Concat(Specification.Terms.Select(term => (term as MappedTerm)?.SmootherChoice).OfType<Choice>())
            .Concat(Transforms.Select(step => step.Choice))
            .Distinct()
        : Forms.SelectMany(form => form.Choices).Append(Tuning.Validation).Append(Tuning.Score).Distinct();

    /// <summary>Every expression that the study gives it, the offset and the fitter's options included.</summary>
    public IEnumerable<Term> Terms => Specification.Terms.SelectMany(term => (term as MappedTerm)?.Parts ?? [term])
        .Concat(Fitter.Terms.Select(term => term.Term))
        .Append(Specification.Offset)
        .OfType<Term>();

    /// <summary>
    /// Whether their BICs compare: both are Gaussian on one scale, or both have discrete or continuous families.
    /// </summary>
    public bool SharesLikelihoodWith(FitPlan other) =>
        Transforms.SequenceEqual(other.Transforms) && IsDiscrete() == other.IsDiscrete();

    /// <summary>The same, for fitting rows like those of an earlier fit without repeating its measurements.</summary>
    public FitPlan Repeating(FittedModel earlier) =>
        this with { Refitter = (earlier.Predictor as IRefittable)?.Refitter };

    /// <summary>Whether the study gives it an order or terms, and its fitter heeds them.</summary>
    public bool Regresses() => (Specification.Orders.To > 0 || Terms.Any())
        && !IdleKeys.Ignores(Fitter, this, ModelKeys.Order | ModelKeys.Terms);

    /// <summary>False if its forecaster has no use for intervals, which spares their refits.</summary>
    public bool DrawsNoise() => !IdleKeys.Ignores(Forecaster, this, ModelKeys.Intervals);

    public override JsonObject ToJson()
    {
        if (Tuning is not null)
        {
            return Tuning.ToJson();
        }

        JsonObject json = new()
        {
            ["fitter"] = Fitter.ToJson(),
            ["smoother"] = Smoother.ToJson(),
            ["selector"] = Selector.ToJson(),
            [SmoothingChoice.Key] = Smoothing.ToJson(),
            ["loss"] = OptionJson.From(Loss),
            [VarianceChoice.Key] = Variance?.ToJson() ?? (JsonNode)VarianceChoice.Constant,
            ["forecaster"] = Forecaster.ToJson(),
            ["intervals"] = OptionJson.From(Intervals),
            ["order"] = OptionJson.From(Specification.Orders),
            ["terms"] = OptionJson.From(
                Specification.Terms.Select(term => (term as MappedTerm)?.ToJson() ?? (object)term)),
            ["intercept"] = Specification.Intercept,
            ["transform"] = TransformStep.ToJson(Transforms),
        };
        if (Distribution is not null)
        {
            json[FamilyChoice.Key] = Distribution.ToJson();
        }

        if (Specification.Offset is { } offset)
        {
            json["offset"] = offset.Name;
        }

        if (Strategy != Strategy.Iterated)
        {
            json["strategy"] = OptionJson.From(Strategy);
        }

        if (Smoothness is double smoothness)
        {
            json["smoothness"] = smoothness;
        }

        if (TimeLimit is double seconds)
        {
            json["time-limit"] = seconds;
        }

        if (RowsPerLag is int rowsPerLag)
        {
            json["rows-per-lag"] = rowsPerLag;
        }

        if (LeastRows is int leastRows)
        {
            json["least-rows"] = leastRows;
        }

        return json;
    }

    // A family that cannot say has failed its own model already.
    private bool? IsDiscrete()
    {
        try
        {
            return Specification.Family?.IsDiscrete;
        }
        catch (ModelException)
        {
            return null;
        }
    }
}

/// <summary>A test, and what it runs on.</summary>
/// <param name="Test">The plugin.</param>
/// <param name="OnData">Whether it runs on the data.</param>
/// <param name="Models">The models on whose residuals it runs.</param>
internal sealed record TestPlan(Choice Test, bool OnData, IReadOnlyList<string> Models)
{
    public const string Data = "data";
    public const string Residuals = "residuals";

    public JsonObject ToJson()
    {
        JsonObject json = Test.ToJson();
        json["on"] = OptionJson.From(OnData ? Models.Prepend(Data) : Models);
        return json;
    }
}
