using System.Globalization;
using System.Text.RegularExpressions;
using ModelHost.Documents;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>A coefficient that <c>simulate.truth</c> gives.</summary>
/// <param name="Term">Its name in coefficients.csv.</param>
/// <param name="Value">Its true value.</param>
/// <param name="Target">The equation that it belongs to, or null for every one.</param>
/// <param name="Regime">Its regime, or null for a model with none.</param>
internal sealed record TrueCoefficient(string Term, double Value, string? Target, int? Regime);

/// <summary>
/// Reads <c>simulate.truth</c> for one process. Its keys are terms, which may be grouped under the name of a process,
/// of a target or of a regime.
/// </summary>
internal sealed class TrueCoefficientReader(
    IReadOnlyList<MapEntry> processes,
    MapEntry process,
    Simulator simulator,
    IReadOnlyDictionary<string, double> parameters,
    Binder binder)
{
    public IReadOnlyList<TrueCoefficient> Read(DocumentNode? truth)
    {
        if (truth is not (MapNode or null))
        {
            binder.Report(truth.Place, "`truth` needs terms, each with its coefficient, such as {y(-1): 0.5}");
        }

        return truth is MapNode map ? [.. Read(map, new("", 0, null, null), isShared: processes.Count > 1)] : [];
    }

    private IEnumerable<TrueCoefficient> Read(MapNode map, TrueCoefficient scope, bool isShared) =>
        map.Entries.SelectMany(entry => entry.Value is MapNode group
            ? ReadGroup(entry.Key, group, scope, isShared)
            : ReadTerm(entry, scope, isShared));

    private IEnumerable<TrueCoefficient> ReadGroup(ScalarNode key, MapNode group, TrueCoefficient scope, bool isShared)
    {
        if (processes.Any(other => other.Key.Text == key.Text))
        {
            return key.Text == process.Key.Text ? Read(group, scope, isShared: false) : [];
        }

        if (processes.Any(other => other.Value[key.Text] is not null))
        {
            return Read(group, scope with { Target = key.Text }, isShared);
        }

        if (Regex.Match(key.Text, @"\Aregime ([1-9][0-9]?)\z") is { Success: true } regime)
        {
            int number = int.Parse(regime.Groups[1].Value, CultureInfo.InvariantCulture);
            return Read(group, scope with { Regime = number }, isShared);
        }

        string[] names = [.. processes.Select(one => one.Key.Text).Where(name => name != ""), .. simulator.Names];
        binder.Report(key.Place, Spelling.Unknown("process, target or regime", key.Text, names.Append("regime 1")));
        return [];
    }

    private IEnumerable<TrueCoefficient> ReadTerm(MapEntry entry, TrueCoefficient scope, bool isShared)
    {
        if (ValueOf(entry.Value) is not double value)
        {
            return [];
        }

        // What is said of all processes is no truth for one that lacks the lag.
        string term = Regex.Replace(
            entry.Key.Text, @"`[^`]*`|(?<=\w) (?=\w)|( )", m => m.Groups[1].Success ? "" : m.Value);
        bool isAbsent = isShared && value != 0 && Regex.IsMatch(term, @"\(-\d+\)\z") && !simulator.Equations
            .SelectMany(Formulas.LagsOf)
            .Any(lag => term.Contains(Term.Of(simulator.Names[lag.Column], lag).Name, StringComparison.Ordinal));
        return isAbsent ? [] : [scope with { Term = term, Value = value }];
    }

    private double? ValueOf(DocumentNode node)
    {
        try
        {
            Node formula = Formulas.Replace(Parser.Parse($"{node}", columns: []), leaf => leaf switch
            {
                Parameter(string name) => parameters.TryGetValue(name, out double known)
                    ? new Number(known)
                    : throw new ExpressionException(0, Spelling.Unknown("parameter", name, parameters.Keys)),
                Number => leaf,
                _ => new Number(double.NaN),
            });
            double value = Formulas.DrawsOf(formula).Count > 0
                ? double.NaN
                : Formulas.Compile(formula)([], 0, Draws.None);
            return double.IsFinite(value) ? value : throw new ExpressionException(0, $"'{node}' is no fixed number");
        }
        catch (ExpressionException fault)
        {
            binder.Report(
                node.Place, $"a true coefficient is a number, or an expression of parameters: {fault.Message}");
            return null;
        }
    }
}
