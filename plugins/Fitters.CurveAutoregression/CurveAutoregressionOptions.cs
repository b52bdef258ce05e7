using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.CurveAutoregression;

/// <summary>How the next curve is regressed on the latest.</summary>
public enum CurveMethod
{
    /// <summary>One linear map for all curves.</summary>
    Smooth,

    /// <summary>A linear map fitted afresh to the curves that resemble the latest.</summary>
    Local,
}

public sealed record CurveAutoregressionOptions : PluginOptions
{
    [Description("The number of rows in one curve: 12 for years of monthly data.")]
    [Range(2, 366)]
    public int Period { get; init; } = 12;

    [Description("smooth fits one linear map to all curves; local weights them by their likeness to the latest.")]
    public CurveMethod Method { get; init; } = CurveMethod.Smooth;

    [Description("The number of principal components, or a range for cross-validation to choose from.")]
    [Range(0, 100)]
    public IntRange Components { get; init; } = new(0, 12);

    [Description("The local method's kernel width, relative to the spread of the curves. Cross-validated if left out.")]
    [Range(0.01, 100)]
    public double? Bandwidth { get; init; }

    public override IEnumerable<OptionFault> Validate()
    {
        if (Bandwidth is not null && Method != CurveMethod.Local)
        {
            yield return new OptionFault(nameof(Bandwidth), "only the local method has one. Add `method: local`");
        }

        if (Components.From > Period)
        {
            yield return new OptionFault(
                nameof(Components),
                FormattableString.Invariant($"a curve of {Period} rows has only {Period} components. Ask for fewer"));
        }
    }
}
