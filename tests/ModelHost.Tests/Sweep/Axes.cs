namespace ModelHost.Tests.Sweep;

/// <summary>A key that a random study has with some chance, and the values that it may take, split at bars.</summary>
internal sealed record Axis(string Key, double Chance, string Values)
{
    public string[] Choices { get; } = Values.Split('|', StringSplitOptions.TrimEntries);
}

/// <summary>What the sweep crosses. A new key is one more line, and a new value one more bar.</summary>
internal static class Axes
{
    /// <summary>Seeds take these in turn. One that names <c>z</c> in a comment needs it as a second target.</summary>
    public static readonly string[] Fitters =
    [
        "linear",
        "persistence",
        "{use: persistence, lag: 12}",
        "theta",
        "{use: exponential-smoothing, period: 12}",
        "{use: arima, ar: 0 to 1, ma: 0 to 1}",
        "{use: arima, period: 12, ar: 1, ma: 0, seasonal-ar: 0, seasonal-ma: 0 to 1}",
        "backfitting",
        "bruto",
        "{use: best-subset, max-exhaustive: 3}",
        "{use: ace, transform-response: true}",
        "{use: single-index, starts: 2}",
        "functional-coefficient",
        "{use: threshold, replicates: 19}",
        "smooth-transition",
        "expar",
        "{use: parametric, regimes: [{when: x > 0, terms: [y(-1)]}, {terms: [x]}]}",
        "{use: markov-switching, starts: 2}",
        "{use: curve-ar, period: 4, components: 1 to 2}",
        "{use: error-correction, replicates: 0} # z",
        "{use: neural, hidden: 2, starts: 2, steps: 20}",
        "{use: neighbours, k: 1 to 10}",
        "recent",
    ];

    /// <summary>The keys of the model <c>m</c>.</summary>
    public static readonly Axis[] Model =
    [
        new("order", 1, "1 | 2 | 1 to 2"),
        new("terms", 0.5, """
            [x] | [x(-1)] | [x, x(-2)] | [trend()] | [season(4)] | ["fourier(12, 1)"] | [factor(kind)] | [factor(store)]
            | [factor(kind(-1)) * x] | [linear(x)] | [y(-12)] | [x > 0] | [abs(y(-1))] | [mean(y(-1 to -3))]
            | [{curve: trend()}] | [{curve: season(4)}] | [{curve: x, by: factor(kind)}] | [{curve: x, by: y(-1)}]
            | [{surface: [x, y(-1)]}] | [{curve: x, period: 2, smoother: kernel}]
            """),
        new("transform", 0.6, """
            log | sqrt | box-cox | diff | standardize | deseason | clean | [log, diff] | {use: diff, lag: 12}
            | {use: deseason, multiplicative: true} | [clean, auto-floor, auto-scale, auto-deseason, auto-diff]
            """),
        new("variance", 0.4, "garch | smooth | {use: smooth, by: x(-1)}"),
        new("loss", 0.25, "huber | absolute"),
        new("family", 0.15, "gamma"),
        new("offset", 0.1, "x / 10 | trend() / 100"),
        new("smoother", 0.3, "kernel | supersmoother | {use: pspline, knots: 4}"),
        new("selector", 0.2, "aic | aicc | gcv"),
        new("smoothing", 0.15, "reml | gcv"),
        new("smoothness", 0.15, "0 | 0.4 | 1"),
        new("tune", 0.2, """
            {candidates: {plain: {}, input: {terms: [x]}}}
            | {by: {use: blocks, folds: 3, gap: 1}, score: crps, candidates: {plain: {}, changes: {transform: diff}}}
            | {horizon: 3, score: smape, candidates: {own: {}, rival: {fitter: linear}}}
            """),
        new("intercept", 0.15, "false"),
        new("intervals", 0.3, "plug-in | wide | conformal | bootstrap"),
        new("strategy", 0.15, "direct"),
        new("rows-per-lag", 0.1, "30"),
        new("forecaster", 1, """
            {use: bootstrap, paths: 100} | {use: bootstrap, paths: 101, out-of-range: extend}
            | {use: monte-carlo, paths: 100} | skeleton
            """),
    ];

    /// <summary>The other keys, as <c>--set</c> names them. A pool combines <c>m</c> and the model <c>ar</c>.</summary>
    public static readonly Axis[] Study =
    [
        new("data.target", 0.15, "[y, z]"),
        new("data.interpolate", 0.1, "true"),
        new("models.pool", 0.35, """
            {combine: [m, ar]} | {combine: [m, ar], weights: errors} | {combine: [m, ar], drop-runaways: true}
            | {combine: [m, ar], rehearse: 2} | {combine: [m, ar], rehearse: 2, keep: best, variance-of: m}
            | {combine: [m, ar], combiner: stacking} | {combine: [m, ar], combiner: {use: stacking, horizon: 3}}
            | {combine: [m, ar], intervals: conformal} | {combine: [m, ar], intervals: wide}
            """),
        new("forecast", 1, "{horizon: 1} | {horizon: 4, levels: [50]} | {horizon: 14, above: [20], paths: 2}"),
        new("backtest", 0.4, """
            {last: 6} | {last: 8, horizon: 3, refit: 4} | {last: 6, horizon: 2, window: 50, rank-by: crps}
            | {last: 9, horizon: 3, every: 3, refit: 2}
            | {last: 7, every: 2, scores: [smape, rmsse, pinball, exceeded], rank-by: smape}
            """),
        new("impulse", 0.25, """
            {horizon: 2, replicates: 0} | {horizon: 1, shock: x, size: [1, -1], replicates: 0}
            | {horizon: 1, states: {up: x > 0}, replicates: 0} | {horizon: 1, shock: store, replicates: 0}
            | {horizon: 1, replicates: 50, cumulative: true}
            """),
        new("omit", 0.9, "report"),
        new("tests", 0.15, "[{use: ljung-box, on: residuals}] | [{use: tar-f, order: 1}]"),
    ];
}
