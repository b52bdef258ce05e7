using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// One target's residual sum of squares as a function of the structure parameters that are estimated.
/// </summary>
internal sealed class StructureProfile(
    ParametricForm form, IReadOnlyDictionary<string, Interval> parameters, Sample sample, int target)
{
    // The grid only has to find the right valley, since a local search follows.
    private const int SmoothCandidates = 41;

    private readonly string[] free = [.. parameters.Keys.Where(name => !parameters[name].IsFixed)];

    public int Dimension => free.Length;

    public int Rows => sample.Count;

    public Sample Sample => sample;

    public int Target => target;

    public int IndexOf(string name) => Array.IndexOf(free, name);

    public double[] PointOf(Dictionary<string, double> values) => Array.ConvertAll(free, name => values[name]);

    public Interval LimitsOf(int parameter) => parameters[free[parameter]];

    public bool IsSmoothIn(int parameter) => form.ComparedWith(free[parameter]).Length == 0;

    /// <summary>The values of all parameters, fixed ones too.</summary>
    public Dictionary<string, double> ValuesAt(double[] point) => parameters.ToDictionary(
        parameter => parameter.Key,
        parameter => parameter.Value.IsFixed ? parameter.Value.From : point[IndexOf(parameter.Key)]);

    /// <summary>Ascending: for a threshold the limits and the observed values between, or else an even grid.</summary>
    public double[] Candidates(int parameter, double[] point)
    {
        (double from, double to) = LimitsOf(parameter);
        IEnumerable<double> values = IsSmoothIn(parameter)
            ? Enumerable.Range(0, SmoothCandidates).Select(i => double.Lerp(from, to, i / (SmoothCandidates - 1.0)))
            : form.With(ValuesAt(point)).ComparedWith(free[parameter]).SelectMany(by => by.Evaluate(sample).ToArray());
        return [from, .. values.Where(value => value > from && value < to).Distinct().Order(), to];
    }

    /// <summary>Infinite where the model cannot be fitted.</summary>
    public double SumOfSquares(double[] point)
    {
        ParametricForm model = form.With(ValuesAt(point));
        int[] regimeOf = model.Classify(sample);
        double sum = 0;
        int placed = 0;
        foreach ((int index, RegimeForm regime) in model.Regimes.Index())
        {
            Sample rows = SwitchingFit.RowsIn(sample, regimeOf, index);
            if (rows.Count < regime.LeastRows)
            {
                return double.PositiveInfinity;
            }

            ReadOnlyMemory<double>[] columns = [.. regime.Terms.Select(term => term.Evaluate(rows))];
            var solver = new LeastSquares(rows.Count, columns, regime.Intercept);
            sum += solver.Fit(rows.Response(target).Span).ResidualSumOfSquares;
            placed += rows.Count;
        }

        return placed == sample.Count && double.IsFinite(sum) ? sum : double.PositiveInfinity;
    }

    public ModelException Infeasible() => new(
        $"no value of {string.Join(", ", free)} within the limits keeps every term finite and gives each regime "
        + $"the rows it needs ({string.Join(" and ", form.Regimes.Select(regime => regime.LeastRows))} of "
        + $"{sample.Count}). Check the limits against the data, which are on the transformed scale");
}
