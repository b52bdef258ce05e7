namespace ModelHost.Numerics;

/// <summary>Predicts each target by its own linear filter.</summary>
internal sealed record LinearFilterPredictor<TFilter>(IReadOnlyList<TFilter> Equations) : IFilteringPredictor
    where TFilter : ILinearFilter
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        if (histories is not Sample sample)
        {
            throw new InvalidOperationException("A filter must absorb the past before it forecasts.");
        }

        double[] predictions = Equations[target].Predictions(sample.Data[target].Span, ahead: 0);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = predictions[sample.Rows[i]];
        }
    }

    public IPredictor Filter(Frame past) => new Continuation(Equations, past);

    // A path's next mean is the forecast from the origin, plus the weighted departures of the path from the forecasts.
    private sealed class Continuation(IReadOnlyList<TFilter> filters, Frame past) : IPredictor
    {
        private readonly Outlook?[] outlooks = new Outlook?[filters.Count];
        private readonly Course?[] courses = new Course?[filters.Count];

        public void Predict(Histories histories, int target, Span<double> means)
        {
            int step = histories.Step;
            (double[] forecasts, double[] weights) = Reaching(target, step);
            double mean = forecasts[step - 1];
            if (IsOnCourse(histories, target, forecasts))
            {
                means[0] = mean;
                return;
            }

            for (int lag = 1; lag < step; lag++)
            {
                mean -= weights[lag - 1] * forecasts[step - 1 - lag];
            }

            means.Fill(mean);
            for (int lag = 1; lag < step; lag++)
            {
                Vectors.AddScaled(means, weights[lag - 1], histories[new Lag(target, lag)].Span);
            }
        }

        // A single path without noise has no departures to weigh, which spares a long one its quadratic cost.
        private bool IsOnCourse(Histories path, int target, double[] forecasts)
        {
            bool isOnCourse = path.Count == 1 && (path.Step == 1
                || (courses[target] == new Course(path, path.Step - 1)
                    && path[new Lag(target, 1)].Span[0] == forecasts[path.Step - 2]));
            courses[target] = isOnCourse ? new Course(path, path.Step) : null;
            return isOnCourse;
        }

        // The horizon is not known beforehand. Threads that race here compute the same figures.
        private Outlook Reaching(int target, int step)
        {
            if (outlooks[target] is Outlook known && known.Forecasts.Length >= step)
            {
                return known;
            }

            int reach = Math.Max(32, 4 * step);
            TFilter filter = filters[target];
            RequireRows(target, filter.RowsToStart());
            return outlooks[target] = new Outlook(
                filter.Predictions(past[target].Span, reach)[past.Length..], filter.LagWeights(reach));
        }

        // A past that is too short lacks a value as one with a hole does, and whoever passes over holes passes over it.
        private void RequireRows(int target, int rows)
        {
            int first = past[target].Span.IndexOfAnyExcept(double.NaN) is >= 0 and int found ? found : past.Length;
            if (past.Length - first < rows)
            {
                throw new MissingValueException(past.Names[target], past.TimeLabel(past.Start + first - 1));
            }
        }
    }

    /// <summary>A path that has equalled the forecasts before a step.</summary>
    private sealed record Course(Histories Path, int Step);

    private sealed record Outlook(double[] Forecasts, double[] Weights);
}
