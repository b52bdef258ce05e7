namespace ModelHost.Abstractions;

/// <summary>
/// A fitter that honours <see cref="Specification.Family"/> and <see cref="Specification.Offset"/>. The host refuses a
/// study that gives either to any other fitter.
/// </summary>
/// <remarks>
/// Its predictor and its description are on the link's scale, and leave out the offset. It fits only rows at which the
/// offset was observed. The host adds the offset and inverts the link, and then works out the residuals, the family's
/// parameter and the likelihood.
/// </remarks>
public interface IFamilyFitter : IFitter;
