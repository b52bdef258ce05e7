using System.Globalization;
using ModelHost.Data;

namespace ModelHost.Studies;

/// <summary>The series of a simulation, scenario by scenario, and the truth behind them.</summary>
/// <remarks>
/// A replicate's draws depend on the seed and its number alone. So scenarios share their random numbers, and adding one
/// changes no other.
/// </remarks>
internal sealed class SimulationStudy
{
    private const int TrialRows = 2_000;

    // Beyond this growth, the noise of the first rows is all but lost in the rounding of the last.
    private const double ExplosiveGrowth = 1e12;

    private readonly Specification columns;
    private readonly RandomSource random;
    private readonly int future;
    private readonly Dictionary<Simulator, Lazy<TargetTruth?[]>> truths;
    private readonly Dictionary<string, (Scenario Scenario, Lazy<Interval[]> Ranges)> byName;

    public SimulationStudy(IReadOnlyList<Scenario> scenarios, StudyFile study, Specification columns)
    {
        (Scenarios, this.columns) = (scenarios, columns);
        Replicates = study.Data.Simulate!.Replicates;
        Grid = study.Data.Simulate.Grid;
        random = new RandomSource(study.Seed).Derive("simulate");
        future = columns.Inputs.Count > 0 ? study.Forecast?.Horizon ?? 0 : 0;
        truths = scenarios.Select(scenario => scenario.Simulator).Distinct().ToDictionary(
            simulator => simulator,
            simulator => new Lazy<TargetTruth?[]>(
                () => TargetTruth.Of(simulator, Observed(simulator), columns.Targets.Count)));
        byName = scenarios.ToDictionary(one => one.Name, one => (one, new Lazy<Interval[]>(() => Ranges(one))));
    }

    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>The series of each scenario.</summary>
    public int Replicates { get; }

    /// <summary>The study's own grid for curves, if it gives one.</summary>
    public CurveGrid? Grid { get; }

    /// <summary>Whether the equations give every target a true mean, in every scenario.</summary>
    public bool HasTrueMeans => truths.Values.All(truth => !truth.Value.Contains(null));

    /// <exception cref="InputException">The start of some scenario's first replicate explodes.</exception>
    public SeriesSource ToSource()
    {
        var zeros = new Lazy<double[]>(() => new double[Scenarios.Max(scenario => scenario.Length) + future]);
        TimeSeries Shape(int index) =>
            Series(index, (scenario, _) => zeros.Value.AsMemory(0, scenario.Length + future));
        return new SeriesSource(Scenarios.Count * Replicates, Simulate, Shape)
        {
            Simulation = this,
            Notes = [.. Scenarios.SelectMany(Try)],
        };
    }

    public Scenario Named(string name) => byName[name].Scenario;

    public Scenario ScenarioOf(string series) => Named(series[..Math.Max(0, series.LastIndexOf('/'))]);

    public TargetTruth? TruthOf(Scenario scenario, int target) => truths[scenario.Simulator].Value[target];

    /// <summary>Where the curves of a column are compared: by default, the first replicate's middle 98%.</summary>
    public double[] GridOf(Scenario scenario, int column)
    {
        (double low, double high) = byName[scenario.Name].Ranges.Value[column];
        return (Grid ?? new CurveGrid { From = low, To = high }).ToArray();
    }

    /// <summary>
    /// Every column of one replicate, burn-in included. Known inputs run on for the forecast, where targets are NaN.
    /// </summary>
    public double[][] Run(Scenario scenario, int replicate)
    {
        Simulator simulator = scenario.Simulator;
        double[][] values =
            simulator.Run(scenario.Length + future, random.Derive(replicate), scenario.Describe(replicate));
        foreach (int target in Observed(simulator)[..columns.Targets.Count])
        {
            values[target].AsSpan(^future..).Fill(double.NaN);
        }

        return values;
    }

    private int[] Observed(Simulator simulator) =>
        [.. columns.Targets.Concat(columns.Inputs).Select(name => simulator.Names.ToList().IndexOf(name))];

    private TimeSeries Simulate(int index)
    {
        (Scenario scenario, int replicate) = (Scenarios[index / Replicates], 1 + index % Replicates);
        var fresh = new Lazy<TimeSeries?>(() =>
        {
            try
            {
                return WithTruth(index, scenario.Simulator.Run(scenario.Length, random.Derive(-replicate), ""));
            }
            catch (InputException)
            {
                // The study did not ask for this series, so its explosion must not stop it.
                return null;
            }
        });
        return WithTruth(index, Run(scenario, replicate)) with { Fresh = () => fresh.Value };
    }

    private TimeSeries WithTruth(int index, double[][] values)
    {
        Scenario scenario = Scenarios[index / Replicates];
        (int first, int length) = (scenario.Simulator.First, scenario.Length);
        Lazy<TargetTruth?[]> truth = truths[scenario.Simulator];
        Lazy<double[]?[]> means = new(() => [.. truth.Value.Select(one => one?.Means(values, first, length))]);
        Lazy<double[]?[]> scales = new(() => [.. truth.Value.Select(one => one?.Scales(values, first, length))]);
        return Series(index, (_, column) => values[column].AsMemory(first)) with
        {
            TrueMeans = target => means.Value[target],
            TrueScales = target => scales.Value[target],
        };
    }

    private TimeSeries Series(int index, Func<Scenario, int, ReadOnlyMemory<double>> values)
    {
        (Scenario scenario, int replicate) = (Scenarios[index / Replicates], 1 + index % Replicates);
        return new TimeSeries
        {
            Name = scenario.SeriesName(replicate),
            Stream = Scenarios.Count > 1 ? replicate.ToString(CultureInfo.InvariantCulture) : null,
            Data = new Frame(
                [.. columns.Targets, .. columns.Inputs],
                columns.Targets.Count,
                [.. Observed(scenario.Simulator).Select(column => values(scenario, column))]),
            Observed = scenario.Length,
            Time = SeriesCalendar.Index,
        };
    }

    private double[][] Trial(Scenario scenario) =>
        scenario.Simulator.Run(Math.Min(scenario.Length, TrialRows), random.Derive(1), scenario.Describe(1));

    private Interval[] Ranges(Scenario scenario)
    {
        double[][] values = Trial(scenario);
        return Array.ConvertAll(Observed(scenario.Simulator), column =>
        {
            double[] sorted = [.. values[column].Skip(scenario.Simulator.First).Order()];
            return new Interval(sorted[sorted.Length / 100], sorted[^(1 + sorted.Length / 100)]);
        });
    }

    // An explosion is best heard of before the other scenarios have been run. One that stays finite may be meant.
    private IEnumerable<string> Try(Scenario scenario)
    {
        Simulator simulator = scenario.Simulator;
        double[][] values = simulator.First <= 100 * TrialRows ? Trial(scenario) : [];
        foreach (int target in Observed(simulator).Take(values.Length > 0 ? columns.Targets.Count : 0))
        {
            double start = values[target].Take(simulator.Memory + 10).Max(Math.Abs);
            int row = Array.FindIndex(values[target], value => Math.Abs(value) > ExplosiveGrowth * start);
            if (start > 0 && row >= 0)
            {
                yield return FormattableString.Invariant(
                    $"the process explodes: {simulator.Names[target]} is {values[target][row]:G3} at ")
                    + $"{simulator.NameRow(row)} of {scenario.Describe(1)}";
            }
        }
    }
}
