namespace ModelHost.Numerics;

/// <summary>The normal equations of the linear columns that some settings use, which move all blocks at once.</summary>
/// <remarks>
/// A curve joins with the columns of its line. Its smoother passes only a share g of a change in slope, so its
/// diagonal is 1 / g in place of 1.
/// </remarks>
internal sealed class LinearSystem
{
    // A smoother that passes less of a line than this is taken to pass this much, which keeps the diagonal finite.
    private const double LeastGain = 1e-3;

    private readonly BackfittingDesign design;
    private readonly Cholesky factor;

    /// <param name="design">The columns.</param>
    /// <param name="settings">How each block enters.</param>
    /// <param name="withCurves">False to hold the curves, and the level that they set.</param>
    public LinearSystem(BackfittingDesign design, Setting[] settings, bool withCurves = true)
    {
        this.design = design;
        for (int j = 0; j < settings.Length; j++)
        {
            HasPlainCurve |= design.IsPlainCurve(j, settings[j]);
        }

        // The factor passes over a column that earlier ones explain, so those that only least squares sets go first.
        List<double> diagonal = [];
        void Add(int column, double gain)
        {
            Columns.Add(column);
            diagonal.Add(design.Product(column, column) / Math.Clamp(gain, LeastGain, 1));
        }

        void AddBlocks(bool curved)
        {
            for (int j = 0; j < settings.Length; j++)
            {
                (int start, int end) = design.ColumnsOf(j, settings[j].Shape);
                for (int column = start; column < end && curved == (settings[j].Shape == Shape.Curve); column++)
                {
                    bool isSmoothed = curved && column == design.LineOf(j);
                    Add(column, isSmoothed ? design.Smoothers[j]!.LineGain(settings[j]) : 1);
                }
            }
        }

        if (HasPlainCurve ? withCurves : design.HasIntercept)
        {
            Add(BackfittingDesign.Constant, 1);
        }

        AddBlocks(curved: false);
        if (withCurves)
        {
            AddBlocks(curved: true);
        }

        int size = Columns.Count;
        double[] products = new double[size * size];
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[a * size + b] = a == b ? diagonal[a] : design.Product(Columns[a], Columns[b]);
            }
        }

        factor = Cholesky.Of(products, size);
    }

    public bool HasPlainCurve { get; }

    /// <summary>The positions in the design of the system's columns.</summary>
    public List<int> Columns { get; } = [];

    /// <summary>Whether the system has a column, and earlier ones explain it.</summary>
    public bool IsRedundant(int column) => Columns.IndexOf(column) is >= 0 and int place && factor.IsDependent(place);

    /// <summary>How many of a block's columns no earlier ones explain.</summary>
    public int RankOf(int block, Shape shape)
    {
        (int start, int end) = design.ColumnsOf(block, shape);
        int rank = 0;
        for (int column = start; column < end; column++)
        {
            rank += factor.IsDependent(Columns.IndexOf(column)) ? 0 : 1;
        }

        return rank;
    }

    /// <summary>The step that brings the product of each column with the residuals to its target.</summary>
    /// <returns>A change for every column of the design, and about how far that moves the fit, squared.</returns>
    public (double[] Changes, double Size) Step(ReadOnlySpan<double> residuals, ReadOnlySpan<double> targets)
    {
        double[] step = new double[Columns.Count];
        for (int a = 0; a < step.Length; a++)
        {
            step[a] = Vectors.Dot(design.Columns[Columns[a]].Values, residuals) - targets[Columns[a]];
        }

        factor.Forward(step);
        double size = Vectors.SumOfSquares(step);
        factor.Backward(step);
        double[] changes = new double[design.Columns.Length];
        for (int a = 0; a < step.Length; a++)
        {
            changes[Columns[a]] = step[a];
        }

        return (changes, size);
    }
}
