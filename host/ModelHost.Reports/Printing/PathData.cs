using System.Globalization;
using System.Text.RegularExpressions;
using PdfSharp.Drawing;

namespace ModelHost.Reports.Printing;

/// <summary>Reads the straight commands of an SVG path, each with its own letter.</summary>
internal static partial class PathData
{
    public static IEnumerable<XPoint[]> Polylines(string data)
    {
        List<XPoint> line = [];
        XPoint at = default;
        foreach (Match command in Command().Matches(data))
        {
            char letter = command.Value[0];
            double[] figures =
                [.. command.Groups[1].Captures.Select(one => double.Parse(one.Value, CultureInfo.InvariantCulture))];
            XPoint from = char.IsLower(letter) ? at : default;
            at = (char.ToUpperInvariant(letter), figures) switch
            {
                ('M' or 'L', [double x, double y]) => new XPoint(from.X + x, from.Y + y),
                ('H', [double x]) => new XPoint(from.X + x, at.Y),
                ('V', [double y]) => new XPoint(at.X, from.Y + y),
                ('Z', []) => line[0],
                _ => throw new NotSupportedException($"a chart's path has '{command.Value}'"),
            };
            if (letter is 'M' or 'm')
            {
                if (line.Count > 1)
                {
                    yield return [.. line];
                }

                line.Clear();
            }

            line.Add(at);
        }

        if (line.Count > 1)
        {
            yield return [.. line];
        }
    }

    [GeneratedRegex(@"[A-Za-z](?: ?(-?[0-9.]+))*")]
    private static partial Regex Command();
}
