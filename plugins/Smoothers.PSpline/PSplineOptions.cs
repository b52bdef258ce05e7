using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Smoothers.PSpline;

public enum SplinePenalty
{
    /// <summary>Li and Genton's: knots at quantiles, and a ridge on the truncated-power coefficients.</summary>
    Ridge,

    /// <summary>Eilers and Marx's: even knots, and second differences of the B-spline coefficients.</summary>
    Difference,

    /// <summary>O'Sullivan's: knots at quantiles, and the integral of the squared second derivative.</summary>
    Curvature,

    /// <summary>The curvature where REML chooses lambda, and otherwise the ridge.</summary>
    Auto,
}

public sealed record PSplineOptions : PluginOptions
{
    private const int UsualKnots = 10;

    private readonly int? knots;
    private readonly bool? grow;

    [Description("Interior knots; fewer are used when x has few distinct values.")]
    [Range(0, 200)]
    public int Knots { get => knots ?? UsualKnots; init => knots = value; }

    [Description("Whether a fit doubles the knots while that improves it. It does unless knots or lambda is given.")]
    public bool Grow { get => grow ?? (knots is null && Lambda is null); init => grow = value; }

    [Description("The degree of the polynomial pieces.")]
    [Range(1, 5)]
    public int Degree { get; init; } = 3;

    [Description("What is penalised. auto is curvature where REML chooses lambda, and otherwise the ridge.")]
    public SplinePenalty Penalty { get; init; } = SplinePenalty.Auto;

    [Description("The penalty's weight, with x in units of the mean knot spacing. Left out, it is chosen.")]
    [Range(0, double.MaxValue)]
    public double? Lambda { get; init; }
}
