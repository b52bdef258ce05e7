using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>Arranged local regression (Tsay 1991, section 3.1; Chen and Tsay 1993, section 2.1).</summary>
[Test("local-regression", "An autoregression's coefficients in a window that moves along a threshold variable.")]
public sealed class LocalRegression(LocalRegressionOptions options) : FilteredTest(options)
{
    // More points than a plot can show.
    private const int MostWindows = 500;

    private protected override TestOutcome Examine(TestInput input)
    {
        Frame data = input.Data;
        IEnumerable<int> lags = options.Lags.Count > 0
            ? options.Lags
            : Enumerable.Range(1, Autoregression.ChooseOrder(data, options.Order));
        Term[] terms = [.. lags.Select(data.Lag)];
        Term threshold = data.Lag(options.Delay);
        string[] names = [.. terms.Select(term => term.Name)];
        if (options.Intercept)
        {
            names = [Coefficient.Intercept, .. names];
        }

        Sample sample = Sample.Complete(data, [.. terms, threshold]);
        int[] arrangement = SortOrder.Of(sample.Column(threshold).Span);
        double[] Arranged(ReadOnlyMemory<double> column) => Array.ConvertAll(arrangement, row => column.Span[row]);
        double[] response = Arranged(sample.Response(0));
        double[][] columns = [.. terms.Select(term => Arranged(sample.Column(term)))];

        Window[] windows = Thinned([.. Windows(Arranged(sample.Column(threshold)), names.Length)]);
        var estimates = new LocalFit?[windows.Length];
        input.Workers.For(windows.Length, i => estimates[i] = Fit(windows[i], response, columns));

        LocalFit[] fits = [.. estimates.OfType<LocalFit>()];
        if (fits.Length == 0)
        {
            throw new ModelException(FormattableString.Invariant(
                $"the lags are collinear in all {windows.Length} windows. Widen the window or take fewer lags"));
        }

        double[] x = [.. fits.Select(fit => fit.X)];
        CurveEstimate Curve(string name, int j) =>
            new(CurveKind.Local, name, threshold.Name, x, [.. fits.Select(fit => fit.Estimates[j])])
            {
                StandardErrors = [.. fits.Select(fit => fit.StandardErrors[j])],
            };
        return new TestOutcome([]) { Curves = [.. names.Select(Curve)] };
    }

    private static Window[] Thinned(Window[] windows) => windows.Length <= MostWindows
        ? windows
        : [.. Enumerable.Range(0, MostWindows).Select(i => windows[i * (windows.Length - 1L) / (MostWindows - 1)])];

    private IEnumerable<Window> Windows(double[] thresholds, int coefficients)
    {
        int count = thresholds.Length;
        int rows = options.Width is null
            ? options.Window ?? Math.Max(count / 5, 4 * coefficients)
            : options.MinRows ?? Math.Max(count / 10, 3 * coefficients);
        string key = options.Width is null ? "window" : "min-rows";
        if (rows <= coefficients)
        {
            throw new ModelException(FormattableString.Invariant(
                $"{rows} rows cannot give {coefficients} coefficients with errors. Raise `{key}` or take fewer lags"));
        }

        if (rows > count)
        {
            throw new ModelException(FormattableString.Invariant(
                $"a window needs {rows} rows with all their lags, and the series has {count}. Lower `{key}`"));
        }

        if (options.Width is not double share)
        {
            return Window.OfRows(thresholds, rows);
        }

        IEnumerable<Window> windows = Window.OfWidth(thresholds, share * (thresholds[^1] - thresholds[0]), rows);
        return windows.Any()
            ? windows
            : throw new ModelException(FormattableString.Invariant(
                $"no window of width {share} holds {rows} of the {count} rows. Raise `width` or lower `min-rows`"));
    }

    // Each window is solved afresh: removing rows from a running solution would let rounding errors pile up.
    private LocalFit? Fit(Window window, double[] response, double[][] columns)
    {
        ReadOnlyMemory<double>[] regressors = [.. columns.Select(x => x.AsMemory(window.First, window.Count))];
        var regression = new LeastSquares(window.Count, regressors, options.Intercept);
        if (Enumerable.Range(0, columns.Length).Any(regression.IsDependent))
        {
            return null;
        }

        Regression fit = regression.Fit(response.AsSpan(window.First, window.Count));
        (double intercept, double[] slopes) =
            regression.StandardErrors(fit.ResidualSumOfSquares / (window.Count - regression.Rank));
        return options.Intercept
            ? new LocalFit(window.RightEnd, [fit.Intercept, .. fit.Slopes], [intercept, .. slopes])
            : new LocalFit(window.RightEnd, fit.Slopes, slopes);
    }

    private sealed record LocalFit(double X, double[] Estimates, double[] StandardErrors);
}
