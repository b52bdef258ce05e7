using System.Text;
using static System.FormattableString;

namespace ModelHost.Tests.Sweep;

/// <summary>Monthly data: the targets y and z, and the inputs x, kind (text) and store (1 to 3).</summary>
internal static class RandomSeries
{
    private const int Future = 14;

    // Each gives the next value from the row, the last value and a shock.
    private static readonly (string Name, Func<int, double, double, double> Next)[] Processes =
    [
        ("linear", (_, last, shock) => 8 + 0.6 * last + shock),
        ("two regimes", (_, last, shock) => 20 + (last > 20 ? -0.5 : 0.7) * (last - 20) + shock),
        ("a walk", (_, last, shock) => last + 0.1 + 0.5 * shock),
        ("seasonal growth", (t, _, shock) => 20 * Math.Exp(0.004 * t + 0.3 * Math.Sin(t * Math.PI / 6) + shock / 50)),
        ("skewed", (_, last, shock) => 0.5 * last + Math.Exp(shock)),
        ("counts", (_, last, shock) => Math.Max(0, Math.Round(0.5 + 0.5 * last + shock))),
        ("zeros at first", (t, last, shock) => t < 15 ? 0 : 8 + 0.6 * last + shock),
        ("a spike", (t, _, shock) => t == 25 ? 500 : 20 + shock),
        ("flat at first", (t, last, shock) => t < 52 ? 20 : last + shock),
        ("small units", (t, _, shock) => 1e-7 * (10 + t % 2 + shock)),
        ("large units", (_, last, shock) => 0.5 * last + 1e8 * (10 + shock)),
    ];

    // Each says whether a column lacks a row, of so many that are observed.
    private static readonly (string Name, Func<string, int, int, bool> Lacks)[] Holes =
    [
        ("no holes", (_, _, _) => false),
        ("no holes", (_, _, _) => false),
        ("scattered holes", (column, t, _) => column == "y" && t % 31 == 7),
        ("an early gap", (column, t, _) => column == "y" && t is >= 1 and <= 4),
        ("a late start", (column, t, _) => column is "z" or "x" && t < 9),
        ("a late hole", (column, t, rows) => column == "y" && t == rows - 3),
        ("holes in inputs", (column, t, rows) => t < rows && column == (t % 2 == 0 ? "x" : "kind") && t % 19 < 2),
    ];

    public static (string Description, string Csv) Draw(RandomSource random)
    {
        (string process, var next) = Processes[random.NextIndex(Processes.Length)];
        (string holes, var lacks) = Holes[random.NextIndex(Holes.Length)];
        int rows = 30 + random.NextIndex(90);
        var csv = new StringBuilder("month,y,z,x,kind,store\n");
        double y = 20;
        for (int t = 0; t < rows + Future; t++)
        {
            string Cell(string column, object value) =>
                lacks(column, t, rows) || (t >= rows && column is "y" or "z") ? "" : Invariant($"{value}");

            double x = random.NextNormal();
            y = next(t, y, 0.4 * x + random.NextNormal());
            string[] cells =
            [
                Invariant($"{2000 + t / 12}-{t % 12 + 1:D2}"),
                Cell("y", y),
                Cell("z", (y + 5) * (1 + random.NextNormal() / 20)),
                Cell("x", x),
                Cell("kind", random.NextIndex(2) == 0 ? "web" : "tv"),
                Cell("store", 1 + random.NextIndex(3)),
            ];
            csv.AppendJoin(',', cells).Append('\n');
        }

        return ($"{rows} rows, {process}, {holes}", csv.ToString());
    }
}
