namespace ModelHost.Abstractions;

/// <summary>A surface at the points of an even grid that have data near them, for tables and plots.</summary>
/// <param name="Term">The term that it belongs to.</param>
/// <param name="XName">What x is.</param>
/// <param name="ZName">What z is.</param>
/// <param name="Points">The points, in order of x and then of z.</param>
public sealed record SurfaceEstimate(string Term, string XName, string ZName, IReadOnlyList<SurfacePoint> Points);

/// <summary>A row of surfaces.csv.</summary>
/// <param name="X">The first variable.</param>
/// <param name="Z">The second.</param>
/// <param name="Estimate">The surface there.</param>
/// <param name="StandardError">Its standard error, if there is one.</param>
public sealed record SurfacePoint(double X, double Z, double Estimate, double? StandardError);
