namespace ModelHost.Tables;

/// <summary>A rate of convergence: the least-squares slope of log mean error on log length.</summary>
/// <param name="Slope">The slope.</param>
/// <param name="McError">Its Monte Carlo error, taking the lengths as independent.</param>
internal sealed record ErrorSlope(double Slope, double? McError)
{
    /// <param name="family">Scenarios that differ in their length alone.</param>
    /// <param name="meanIn">A model's mean error in a scenario.</param>
    /// <returns>Null unless the error is positive at two lengths.</returns>
    public static ErrorSlope? Of(IEnumerable<ManifestScenario> family, Func<string, TruthSummaryRow?> meanIn)
    {
        (double X, double Y, double? Error)[] points =
        [
            .. from scenario in family
               let row = meanIn(scenario.Name)
               where row?.Mean > 0
               select (Math.Log(scenario.Length), Math.Log(row!.Mean!.Value), row.McError / row.Mean),
        ];
        if (points.Length < 2)
        {
            return null;
        }

        double centre = points.Average(point => point.X), squares = points.Sum(point => Math.Pow(point.X - centre, 2));
        double Weight(double x) => (x - centre) / squares;
        return new ErrorSlope(
            points.Sum(point => Weight(point.X) * point.Y),
            points.Any(point => point.Error is null)
                ? null
                : Math.Sqrt(points.Sum(point => Math.Pow(Weight(point.X) * point.Error!.Value, 2))));
    }
}
