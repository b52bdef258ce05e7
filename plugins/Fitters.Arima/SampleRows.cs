namespace ModelHost.Fitters.Arima;

internal static class SampleRows
{
    /// <summary>Puts one value per row of a sample in its place in the frame, with NaN at all other rows.</summary>
    public static double[] Scatter(this Sample sample, ReadOnlySpan<double> values)
    {
        double[] column = new double[sample.Data.Length];
        Array.Fill(column, double.NaN);
        for (int i = 0; i < values.Length; i++)
        {
            column[sample.Rows[i]] = values[i];
        }

        return column;
    }
}
