namespace ModelHost;

/// <summary>How this build names itself in the files that it writes.</summary>
internal static class Product
{
    public static string NameAndVersion { get; } =
        $"ModelHost {typeof(Product).Assembly.GetName().Version!.ToString(3)}";

    /// <summary>Says that a stored file comes from a later release.</summary>
    public static string TooNew(string kind, string format, int newest) =>
        $"this {kind} has format {format}, and {NameAndVersion} reads formats up to {newest}. Update ModelHost";
}
