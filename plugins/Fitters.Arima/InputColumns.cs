using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>The terms of a regression with ARIMA errors.</summary>
/// <param name="Terms">Those that can be estimated.</param>
/// <param name="Values">Each one's value at every row of the data, or NaN where the row is incomplete.</param>
/// <param name="Messages">Why any others were dropped.</param>
internal sealed record InputColumns(Term[] Terms, double[][] Values, string[] Messages)
{
    // Differencing leaves rounding errors of a term that it removes, such as a sine of the season's period.
    private const double RoundingShare = 1e-16;

    public static InputColumns Of(Design design)
    {
        IReadOnlyList<Term> terms = design.Specification.Terms;
        if (terms.Count == 0)
        {
            return new InputColumns([], [], []);
        }

        Sample complete = Sample.Complete(design.Data, terms).Require(terms.Count + 2);
        double[][] values = [.. terms.Select(term => complete.Scatter(complete.Column(term).Span))];
        return new InputColumns([.. terms], values, []).Independent(values, design.Specification.Intercept, "");
    }

    /// <summary>Least squares on the rows at which the columns have values.</summary>
    public static LeastSquares Solver(double[][] columns, bool intercept)
    {
        ReadOnlyMemory<double>[] observed = [.. columns.Select(column => Array.FindAll(column, double.IsFinite))];
        return new LeastSquares(observed[0].Length, observed, intercept);
    }

    /// <summary>What least squares leaves of a series. This is what the tests for differencing examine.</summary>
    public double[] Unexplained(double[] series)
    {
        if (Terms.Length == 0)
        {
            return series;
        }

        double[] response = [.. series.Where((_, row) => double.IsFinite(Values[0][row]))];
        double[] slopes = Solver(Values, intercept: true).Fit(response).Slopes, rest = [.. series];
        foreach ((double slope, double[] column) in slopes.Zip(Values))
        {
            Vectors.AddScaled(rest, -slope, column);
        }

        return rest;
    }

    /// <summary>Without the terms that differencing removes, or makes collinear.</summary>
    public InputColumns Surviving(Differencing differencing) => differencing.IsNone || Terms.Length == 0
        ? this
        : Independent(Differenced(differencing), intercept: false, "after differencing, ");

    /// <summary>Whether the terms supply a drift themselves, as a trend does.</summary>
    public bool HaveDrift(Differencing differencing) => !differencing.IsNone
        && Terms.Length > 0
        && Solver([.. Differenced(differencing), Ones(differencing)], intercept: false).IsDependent(Terms.Length);

    private static double Size(double[] column) => Vectors.SumOfSquares(Array.FindAll(column, double.IsFinite));

    private double[] Ones(Differencing differencing) =>
        Array.ConvertAll(differencing.Apply(Values[0]), value => double.IsNaN(value) ? value : 1);

    private double[][] Differenced(Differencing differencing) => Array.ConvertAll(Values, column =>
    {
        double[] changes = differencing.Apply(column);
        return Size(changes) > RoundingShare * Size(column) ? changes : Array.ConvertAll(changes, value => 0 * value);
    });

    private InputColumns Independent(double[][] columns, bool intercept, string preface)
    {
        LeastSquares solver = Solver(columns, intercept);
        IEnumerable<string> dropped = solver.DescribeDependent([.. Terms.Select(term => term.Name)]);
        return new InputColumns(
            [.. Terms.Where((_, j) => !solver.IsDependent(j))],
            [.. Values.Where((_, j) => !solver.IsDependent(j))],
            [.. Messages, .. dropped.Select(message => preface + message)]);
    }
}
