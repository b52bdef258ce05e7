using System.Collections.ObjectModel;

namespace ModelHost;

/// <summary>Which <see cref="Figures"/> to write, and how. Lengths are in millimetres.</summary>
public sealed record FigureOptions
{
    /// <summary>Where to write them; by default <c>figures</c> in the results folder.</summary>
    public string? Folder { get; init; }

    /// <summary>That of each figure. The default is one column of a journal.</summary>
    public double Width { get; init; } = 84;

    /// <summary>That of each figure; by default one that suits it.</summary>
    public double? Height { get; init; }

    /// <summary>The size of the letters, in points.</summary>
    public double FontSize { get; init; } = 8;

    /// <summary>A TrueType file to embed in the PDFs; by default Arial or its like, from this machine.</summary>
    public string? Font { get; init; }

    /// <summary>Whether to leave out colour.</summary>
    public bool Grey { get; init; }

    /// <summary>What to write in place of a model's name, or of any other text in a legend or on an axis.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The models to draw; by default those that the report draws.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    /// <summary>The one of many series to draw in detail; by default the first.</summary>
    public string? Series { get; init; }

    /// <summary>If any are given, only the figures whose names start with one of these are written.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];
}
