namespace ModelHost.Numerics;

/// <summary>A model of one series whose prediction is a linear function of the whole past.</summary>
internal interface ILinearFilter
{
    /// <summary>
    /// The one-step prediction of each row, and then the forecasts of <paramref name="ahead"/> further rows. A
    /// missing value is taken to equal its prediction.
    /// </summary>
    double[] Predictions(ReadOnlySpan<double> series, int ahead);

    /// <summary>The effect on a prediction of the values 1 to <paramref name="count"/> rows before it.</summary>
    double[] LagWeights(int count);

    /// <summary>The rows, counted from the first value, that it must see before it can predict.</summary>
    int RowsToStart() => 0;
}

internal static class LinearFilterExtensions
{
    /// <summary>One target's one-step errors at the rows of a sample.</summary>
    public static double[] Residuals(this ILinearFilter filter, Sample sample, int target)
    {
        double[] predictions = filter.Predictions(sample.Data[target].Span, ahead: 0);
        double[] residuals = sample.Response(target).ToArray();
        ReadOnlySpan<int> rows = sample.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            residuals[i] -= predictions[rows[i]];
        }

        return residuals;
    }
}
