using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>How often the intervals held when the series was low, and when it was high.</summary>
internal static class CoverageTable
{
    public static void Write(Page page, RunResults results)
    {
        Dictionary<(string Model, string Variable, SeriesLevel Level), Held> sums = [];
        foreach (CoverageRow row in results.Folder.Read<CoverageRow>())
        {
            Held sum = sums.GetValueOrDefault((row.Model, row.Variable, row.Level));
            sums[(row.Model, row.Variable, row.Level)] = new Held(
                sum.Count + row.Count, sum.In80 + row.Count * row.Coverage80, sum.In95 + row.Count * row.Coverage95);
        }

        Thirds[] rows =
        [
            .. from model in results.Ranking.Order
               from variable in results.Variables
               where sums.ContainsKey((model, variable, SeriesLevel.Low))
               select new Thirds(
                   model,
                   variable,
                   sums[(model, variable, SeriesLevel.Low)],
                   sums[(model, variable, SeriesLevel.High)]),
        ];
        if (rows.Length == 0)
        {
            return;
        }

        page.Topic("Coverage at low and high levels");
        page.Table(rows, columns => columns
            .Name("Model", row => row.Model)
            .Name("Variable", row => results.Which(row.Variable))
            .Amount("Origins in each", row => row.Low.Count)
            .Percent("80%, low", row => row.Low.In80 / row.Low.Count)
            .Percent("80%, high", row => row.High.In80 / row.High.Count)
            .Percent("95%, low", row => row.Low.In95 / row.Low.Count)
            .Percent("95%, high", row => row.High.In95 / row.High.Count));
        page.Note($"""
            How often the one-step intervals held, in the thirds of the origins at which the series was lowest and
            highest. Where the two differ much, the noise changes with the level: give the model a variance.
            """);
    }

    private readonly record struct Held(int Count, double In80, double In95);

    private sealed record Thirds(string Model, string Variable, Held Low, Held High);
}
