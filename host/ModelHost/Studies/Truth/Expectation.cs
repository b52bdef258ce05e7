using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>
/// The mean of an expression over its draws, where no closed form is known. It is found by quadrature on a Korobov
/// lattice, which for one draw is the midpoint rule on its quantiles.
/// </summary>
internal sealed record Expectation(Node Operand) : Node
{
    // Primes with good multipliers, from L'Ecuyer and Lemieux (2000). A constant is found once, and so more finely.
    private static readonly Lattice PerRow = new(1021, 76), Once = new(65_521, 17_364);

    public Formula Compile()
    {
        Formula operand = Formulas.Compile(Operand);
        bool readsClock = Formulas.ReadsClock(Operand);
        Lattice lattice = readsClock || Formulas.LagsOf(Operand).Any() ? PerRow : Once;
        Dictionary<Operation, long> strides = new(ReferenceEqualityComparer.Instance);
        long stride = 1;
        foreach (Operation draw in Formulas.DrawsOf(Operand))
        {
            strides[draw] = stride;
            stride = stride * lattice.Multiplier % lattice.Count;
        }

        // A state that takes few values, such as a regime, is integrated over once for each in turn.
        Lag[] lags = [.. Formulas.LagsOf(Operand)];
        Tuple<double[], double>? latest = null;
        return (columns, row, _) =>
        {
            double[] state = [readsClock ? row : 0, .. lags.Select(lag => columns[lag.Column][row - lag.Steps])];
            if (latest is { } known && known.Item1.AsSpan().SequenceEqual(state))
            {
                return known.Item2;
            }

            var draws = new LatticeDraws(lattice, strides);
            double mean = 0;
            for (; draws.Point < lattice.Count; draws.Point++)
            {
                mean += operand(columns, row, draws) / lattice.Count;
            }

            latest = Tuple.Create(state, mean);
            return mean;
        };
    }

    private sealed record Lattice(int Count, int Multiplier)
    {
        private readonly ConcurrentDictionary<double, double[]> students = new();

        public double[] Normals => field ??= Quantiles(level => Normal.InvCDF(0, 1, level));

        public double Level(int cell) => (cell + 0.5) / Count;

        public double[] Students(double degrees) => students.TryGetValue(degrees, out double[]? known)
            ? known
            : students[degrees] = Quantiles(level => StudentT.InvCDF(0, 1, degrees, level));

        private double[] Quantiles(Func<double, double> inverse) =>
            [.. Enumerable.Range(0, Count).Select(cell => inverse(Level(cell)))];
    }

    private sealed class LatticeDraws(Lattice lattice, Dictionary<Operation, long> strides) : Draws
    {
        public int Point { get; set; }

        protected override double Uniform(Operation draw) => lattice.Level(CellOf(draw));

        protected override double Normal(Operation draw) => lattice.Normals[CellOf(draw)];

        // Student's quantiles are slow to find, and the coarser lattice has far fewer.
        protected override double Student(Operation draw, double degreesOfFreedom) =>
            PerRow.Students(degreesOfFreedom)[(int)(Uniform(draw) * PerRow.Count)];

        private int CellOf(Operation draw) => (int)(Point * strides[draw] % lattice.Count);
    }
}
