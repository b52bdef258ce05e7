namespace ModelHost.Expressions;

/// <summary>A term as the user wrote it, and the terms that it stands for on one series.</summary>
/// <param name="Name">As written, such as <c>season()</c>.</param>
/// <param name="Against">What tells its members apart: the season, the category's column, or the time.</param>
/// <param name="Members">All of them, with any first indicator that a constant makes needless.</param>
/// <param name="Period">That of Fourier terms, in rows.</param>
internal sealed record TermFamily(string Name, string Against, IReadOnlyList<FamilyMember> Members, double? Period);

/// <summary>One indicator, sine or cosine.</summary>
/// <param name="Term">Its name in the tables.</param>
internal sealed record FamilyMember(string Term)
{
    /// <summary>The category, if it is a factor's.</summary>
    public string Category { get; init; } = "";

    /// <summary>Its value at each <c>trend()</c>, if it is a sine or a cosine.</summary>
    public Func<double, double>? Wave { get; init; }
}
