using ModelHost.Data;

namespace ModelHost.Studies;

/// <summary>A column that a model reads as categories, and those of them that its fit saw.</summary>
internal sealed record FittedFactor(Lag Lag, IReadOnlyList<Category> Categories)
{
    /// <summary>Refuses a forecast that would take a new category for the first one.</summary>
    /// <exception cref="ModelException">A row that the forecast reads has one.</exception>
    public void RefuseUnseen(TimeSeries series, int origin, int horizon)
    {
        if (FirstUnseen(series.Data, origin, horizon) is not int row)
        {
            return;
        }

        Frame data = series.Data;
        (string name, double code) = (data.Names[Lag.Column], data[Lag.Column].Span[row]);
        Category unseen = series.Categories.GetValueOrDefault(name, [])
            .Select(Category.Of)
            .FirstOrDefault(category => category.Code == code, Category.Of(code));
        throw new ModelException(
            $"{name} is {unseen.Literal} at time {data.TimeLabel(data.Start + row)}, a category that the fit "
            + $"did not see. It saw {Phrase.List([.. Categories.Select(seen => seen.Literal.Trim('\''))])}");
    }

    /// <summary>How many of a forecast's steps come before the first that reads a new category.</summary>
    public int StepsSeen(Frame data, int origin, int horizon) =>
        FirstUnseen(data, origin, horizon) is int row ? row + Lag.Steps - origin - 1 : horizon;

    /// <summary>The first row with a new category among those that a forecast reads; null if there is none.</summary>
    public int? FirstUnseen(Frame data, int origin, int horizon)
    {
        int end = Math.Min(data.Length, origin + horizon + 1 - Lag.Steps);
        for (int row = Math.Max(0, origin + 1 - Lag.Steps); row < end; row++)
        {
            double code = data[Lag.Column].Span[row];
            if (!double.IsNaN(code) && Categories.All(category => category.Code != code))
            {
                return row;
            }
        }

        return null;
    }
}
