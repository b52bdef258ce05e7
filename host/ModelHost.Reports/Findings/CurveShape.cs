using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Findings;

/// <summary>Puts the shape of a curve into words that follow its name.</summary>
internal static class CurveShape
{
    // Shares of the curve's range below which a turn or a change of slope is not worth a word.
    private const double SmallestTurn = 0.2;
    private const double SmallestDeparture = 0.05;

    /// <summary>Says where the curve turns or, if it does not, where its slope changes.</summary>
    /// <param name="curve">The curve.</param>
    /// <param name="noise">The usual width of its band. A smaller turn may be chance.</param>
    public static string Describe(Points curve, double noise) => Describe(curve, noise, Curvature);

    /// <summary>Says where the curve turns or, if it does not, its first and last values.</summary>
    public static string DescribeLevels(Points curve) => Describe(curve, 0, Ends);

    private static string Describe(Points curve, double noise, Func<Points, string, string> withoutTurns)
    {
        double range = curve.Count < 2 ? 0 : curve.Y.Max() - curve.Y.Min();
        if (!(range > 0))
        {
            return "is flat";
        }

        List<int> turns = Turns(curve.Y, Math.Clamp(noise, SmallestTurn * range, range / 2));
        bool rises = curve.Y[turns.Count > 0 ? turns[0] : curve.Count - 1] > curve.Y[0];
        string first = rises ? "rises" : "falls";
        string second = rises ? "falls" : "rises";
        return turns.Count switch
        {
            0 => withoutTurns(curve, first),
            1 => $"{first} to {Turn(turns[0], rises)}, then {second}",
            2 => $"{first} to {Turn(turns[0], rises)}, {second} to {Turn(turns[1], !rises)}, then {first} again",
            3 => $"has {Turn(turns[0], rises)}, {Turn(turns[1], !rises)} and {Turn(turns[2], rises)}",
            _ => $"rises and falls, turning {turns.Count} times",
        };

        string Turn(int index, bool isPeak) => $"a {(isPeak ? "peak" : "trough")} near {Place(curve, index)}";
    }

    /// <summary>The peaks and troughs from which the curve retreats by more than a tolerance on both sides.</summary>
    private static List<int> Turns(List<double> y, double tolerance)
    {
        List<int> turns = [];
        int lowest = 0;
        int highest = 0;
        int direction = 0;
        for (int i = 1; i < y.Count; i++)
        {
            lowest = y[i] < y[lowest] ? i : lowest;
            highest = y[i] > y[highest] ? i : highest;
            int heading = direction <= 0 && y[i] - y[lowest] > tolerance ? 1
                : direction >= 0 && y[highest] - y[i] > tolerance ? -1
                : direction;
            if (heading != direction)
            {
                if (direction != 0)
                {
                    turns.Add(heading > 0 ? lowest : highest);
                }

                direction = heading;
                lowest = highest = i;
            }
        }

        return turns;
    }

    /// <summary>Where a curve with no turn departs from the chord between its ends.</summary>
    private static string Curvature(Points curve, string verb)
    {
        double tolerance = SmallestDeparture * Math.Abs(curve.Y[^1] - curve.Y[0]);
        double slope = (curve.Y[^1] - curve.Y[0]) / (curve.X[^1] - curve.X[0]);
        int lagging = 0;
        int leading = 0;
        for (int i = 1; i < curve.Count; i++)
        {
            lagging = Lead(i) < Lead(lagging) ? i : lagging;
            leading = Lead(i) > Lead(leading) ? i : leading;
        }

        bool steepens = -Lead(lagging) > tolerance;
        bool flattens = Lead(leading) > tolerance;
        string slow = Place(curve, lagging);
        string fast = Place(curve, leading);
        return steepens && flattens && lagging < leading ? $"{verb}, most steeply between {slow} and {fast}"
            : steepens && flattens ? $"{verb}, least steeply between {fast} and {slow}"
            : steepens && IsLevel(0, lagging) ? $"is nearly flat up to about {slow}, then {verb}"
            : steepens ? $"{verb}, more steeply above about {slow}"
            : flattens && IsLevel(leading, curve.Count - 1) ? $"{verb} up to about {fast}, then levels off"
            : flattens ? $"{verb}, less steeply above about {fast}"
            : $"{verb} in nearly a straight line";

        bool IsLevel(int from, int to) =>
            Math.Abs(curve.Y[to] - curve.Y[from]) < Math.Abs(slope) * (curve.X[to] - curve.X[from]) / 3;

        // How far the curve is ahead of the chord, in the direction that both take.
        double Lead(int i) => (slope > 0 ? 1 : -1) * (curve.Y[i] - curve.Y[0] - (slope * (curve.X[i] - curve.X[0])));
    }

    private static string Ends(Points curve, string verb) =>
        $"{verb} from {Level(curve, 0)} to {Level(curve, curve.Count - 1)}";

    private static string Level(Points curve, int index) => Rounded(curve.Y[index], curve.Y[^1] - curve.Y[0]);

    private static string Place(Points curve, int index) => Rounded(curve.X[index], curve.X[^1] - curve.X[0]);

    /// <summary>A value to between a twentieth and a two-hundredth of a span.</summary>
    private static string Rounded(double value, double span) => Prose.Within(value, span / 20, digits: 1);
}
