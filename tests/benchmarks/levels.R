# Measures the real level of each probability that ModelHost states, and writes the tables of docs/levels.md.
#   Rscript tests/benchmarks/levels.R [tests] [estimates] [intervals] [families] [others]
# It builds the tool unless MODELHOST names one. REPLICATES changes the 400 series behind each figure.

folder <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
kit <- new.env()
sys.source(file.path(folder, "simulation.R"), kit)
sys.source(file.path(folder, "tables.R"), kit)
tool <- kit$find_tool(folder)
replicates <- as.integer(Sys.getenv("REPLICATES", "400"))
burn_in <- 100

# Noises and processes. A process takes a length, and returns y or a list of columns.

skewed <- function(n) rexp(n) - 1
heavy <- function(n) rt(n, 4) / sqrt(2)
ar <- function(e, ...) c(stats::filter(e, c(...), "recursive"))
lagged <- function(x) c(0, head(x, -1))
iterate <- function(mean, e) Reduce(function(y, e) mean(y) + e, e, accumulate = TRUE)
regimes <- function(e, jump = 0) iterate(function(y) if (y <= 0) jump - 0.5 * y else 0.4 * y - jump, e)
after <- function(n, share) seq_len(n) > burn_in + share * (n - burn_in)
months <- function(n) rep_len(c(-3, -2.5, -1.5, 0, 1, 2.5, 4, 3.5, 1.5, -0.5, -2, -3), n)
volatile <- function(n) rnorm(n) * exp(ar(rnorm(n, sd = 0.3), 0.9) / 2)
bilinear <- function(e) {
  y <- e
  for (t in seq_along(e)[-1]) y[t] <- e[t] + 0.4 * y[t - 1] * e[t - 1]
  y
}

# Measuring

panel <- function(process, rows) {
  set.seed(rows)
  times <- sprintf("%d-%02d", 1970 + (seq_len(rows) - 1) %/% 12, (seq_len(rows) - 1) %% 12 + 1)
  do.call(rbind, lapply(seq_len(replicates), function(k) {
    columns <- process(rows + burn_in)
    data.frame(id = paste0("s", k), t = times, lapply(if (is.list(columns)) columns else list(y = columns), tail, rows))
  }))
}

# One cell for each outcome that `measure` finds in the tables of a run, with its percentage at each length.
cells <- function(process, study, tables, measure, lengths = c(100, 500)) {
  omit <- setdiff(c("fitted", "curves"), tables)
  shares <- lapply(lengths, function(rows) {
    outcomes <- measure(kit$run_study(tool, panel(process, rows), study, tables, omit))
    sprintf("%.0f", 100 * sapply(outcomes, mean, na.rm = TRUE))
  })
  do.call(paste, c(shares, sep = " / "))
}

# `rows` is a named list of cells, and is computed only if the part is wanted.
write_table <- function(part, headings, rows) {
  if (kit$wanted(part)) {
    kit$write_table(folder, "levels.md", part, headings, cbind(names(rows), do.call(rbind, rows)))
  }
}

# Tests

verdict <- function(process) {
  study <- c(
    "tests: [{use: [ori-f, aug-f], order: 2}, {use: [tar-f, new-f], order: 2, delay: [1, 2]}]",
    "models: {additive: {fitter: backfitting, order: 2}}"
  )
  cells(process, study, c("diagnostics", "tests", "terms"), function(tables) {
    checks <- tables$diagnostics
    verdicts <- checks[checks$check == "nonlinearity", ]
    test <- tables$tests[tables$tests$test == "aug-f", ]
    list(
      verdicts$verdict == "found", test$p_robust < 0.05, test$p_value < 0.05,
      tables$terms$p_linear_robust[tables$terms$term == "y(-1)"] < 0.05,
      verdicts$series %in% checks$series[checks$check == "break"]
    )
  })
}

write_table(
  "tests", c("process", "verdict `found`", "`p_robust`", "`p_value`", "`p_linear_robust`", "`break`"),
  lapply(FUN = verdict, list(
    "AR(2)" = function(n) ar(rnorm(n), 0.5, -0.2),
    "GARCH noise" = function(n) ar(kit$garch(n), 0.5, -0.2),
    "a season" = function(n) ar(rnorm(n), 0.5, -0.2) + months(n),
    "one outlier" = function(n) ar(rnorm(n), 0.7) + 7 * (seq_len(n) == n - 30),
    "one shift" = function(n) ar(rnorm(n), 0.6) + 3 * after(n, 0.2),
    "skewed MA(1)" = function(n) c(stats::filter(skewed(n), c(1, -0.9), sides = 1)),
    "random walk" = function(n) cumsum(rnorm(n)),
    "stochastic volatility †" = function(n) ar(volatile(n), 0.6),
    "variance trebles †" = function(n) ar(rnorm(n) * sqrt(1 + 2 * after(n, 0.7)), 0.8),
    "skewed AR(1) †" = function(n) ar(skewed(n), 0.7),
    "two shifts †" = function(n) ar(rnorm(n), 0.5) + 3 * (after(n, 0.3) - after(n, 0.6)),
    "counts by thinning †" = function(n) iterate(function(y) rbinom(1, y, 0.5), rpois(n, 1)),
    "**rare regime**" = function(n) iterate(function(y) if (y < 2) 0.7 * y else -0.5 * y, rnorm(n)),
    "**bilinear**" = function(n) bilinear(rnorm(n)),
    "**two regimes**" = function(n) regimes(rnorm(n)),
    "**smooth transition** †" = function(n) iterate(function(y) (0.8 - 1.2 * plogis(3 * (y - 1))) * y, heavy(n))
  ))
)

# Estimates

interval <- function(process, model, term, truth) {
  cells(process, sprintf("models: {m: {%s}}", model), "coefficients", function(tables) {
    rows <- tables$coefficients[tables$coefficients$term == term & tables$coefficients$regime %in% c(NA, 1), ]
    list(rows$lo95 <= truth & truth <= rows$hi95, abs(rows$estimate - truth) <= 1.96 * rows$std_error)
  })
}

regression <- function(input, noise) {
  function(n) {
    x <- input(n)
    list(y = x + noise(n), x = x)
  }
}

persistent <- function(root) function(n) ar(rnorm(n), root)
garch_ar <- function(n) ar(kit$garch(n), 0.5)
static <- "fitter: linear, terms: [x]"
threshold <- "fitter: {use: threshold, replicates: 0, regimes: 2, delay: 1}, order: 1"

write_table("estimates", c("coefficient", "`lo95` to `hi95`", "1.96 `std_error`"), list(
  "AR(0.9)" = interval(persistent(0.9), "fitter: linear, order: 1", "y(-1)", 0.9),
  "AR(0.5), GARCH noise" = interval(garch_ar, "fitter: linear, order: 1", "y(-1)", 0.5),
  "an input, independent noise" = interval(regression(rnorm, rnorm), static, "x", 1),
  "an input, both AR(0.8)" = interval(regression(persistent(0.8), persistent(0.8)), static, "x", 1),
  "`loss: huber`, GARCH noise †" = interval(garch_ar, "fitter: linear, order: 1, loss: huber", "y(-1)", 0.5),
  "`threshold`, GARCH noise †" = interval(function(n) regimes(kit$garch(n), 0.7), threshold, "y(-1)", -0.5),
  "`arima`, stochastic volatility †" = interval(
    function(n) c(stats::filter(volatile(n), c(1, 0.5), sides = 1)),
    "fitter: {use: arima, ar: 0, ma: 1, differences: 0}", "ma1", 0.5
  ),
  "a trend, AR(0.7) noise †" = interval(regression(seq_len, persistent(0.7)), static, "x", 1),
  "a dummy for a tenth of the time, AR(0.7) noise †" = interval(
    regression(function(n) after(n, 0.5) - after(n, 0.6), persistent(0.7)), static, "x", 1
  )
))

# Forecast intervals

every_method <- c("adjusted", "bootstrap", "conformal", "wide", "plug-in")

# A cell for each method, with the coverage at steps 1 and 12. The bootstrap is left out where it would take too long.
forecasts <- function(process, rows, model, methods = every_method) {
  study <- c(
    sprintf("models: {m: {%s, intervals: [%s]}}", model, toString(methods)),
    "backtest: {last: 24, horizon: 12, every: 4}"
  )
  scores <- kit$run_study(tool, panel(process, rows + 24), study, "scores", c("fitted", "curves"))$scores
  sapply(every_method, function(method) {
    own <- scores[scores$model == paste0("m/intervals=", method) & scores$step %in% c(1, 12), ]
    paste(sprintf("%.0f", 100 * tapply(own$coverage95, own$step, mean)), collapse = " / ")
  })
}

quick <- setdiff(every_method, "bootstrap")
level_and_season <- function(e) e + 0.3 * lagged(cumsum(e)) + 2 * sin(pi * seq_along(e) / 6)

write_table("intervals", c("process, rows, model", sprintf("`%s`", every_method)), list(
  "AR(0.95), 60, `linear`" = forecasts(persistent(0.95), 60, "fitter: linear, order: 1"),
  "AR(2) with GARCH noise, 50, `linear`" =
    forecasts(function(n) ar(kit$garch(n), 0.9, -0.2), 50, "fitter: linear, order: 2"),
  "two regimes, 50, `threshold`" = forecasts(function(n) regimes(rnorm(n)), 50, threshold),
  "two regimes, 100, `bruto` of order 6" =
    forecasts(function(n) regimes(rnorm(n)), 100, "fitter: bruto, order: 6", quick),
  "a level and a season, 60, `exponential-smoothing`" = forecasts(
    function(n) level_and_season(rnorm(n)), 60, "fitter: {use: exponential-smoothing, period: 12}", quick
  ),
  "AR(0.5), 80, orders 1 to 12 by AIC †" =
    forecasts(persistent(0.5), 80, "fitter: linear, order: 1 to 12, selector: aic"),
  "a random walk with skewed steps, 100, `linear` †" =
    forecasts(function(n) cumsum(skewed(n)), 100, "fitter: linear, order: 1"),
  "AR(0.8), 100, `strategy: direct` †" = forecasts(persistent(0.8), 100, "fitter: linear, order: 1, strategy: direct"),
  "**a slow level under noise**, 300, `linear` of order 1 †" =
    forecasts(function(n) ar(rnorm(n, sd = 0.3), 0.99) + rnorm(n), 300, "fitter: linear, order: 1")
))

# Other claims

# Whether the band holds the centred curve, at the points of its grid where `at` is true.
band <- function(curve, scale, at) {
  process <- function(n) {
    x <- rnorm(n)
    x[(burn_in + 1):n] <- sample(qnorm(ppoints(n - burn_in)))
    list(y = curve(x) + scale(x) * rnorm(n), x = x)
  }
  cells(process, "models: {m: {fitter: backfitting, terms: [x]}}", "curves", function(tables) {
    rows <- tables$curves[at(tables$curves$x), ]
    list(abs(rows$estimate - curve(rows$x)) <= 1.96 * rows$std_error)
  })
}

equal_models <- function() {
  process <- function(n) {
    inputs <- lapply(c(u = 0.7, v = 0.7), function(root) persistent(root)(n))
    c(list(y = ar(0.5 * inputs$u + 0.5 * inputs$v + rnorm(n), 0.5)), inputs)
  }
  rival <- "  %s: {fitter: linear, order: 1, terms: [%s], forecaster: skeleton}"
  study <- c("models:", sprintf(rival, c("a", "b"), c("u", "v")), "backtest: {last: 36, horizon: 12}")
  measured <- cells(process, study, "comparisons", function(tables) {
    all <- tables$comparisons[is.na(tables$comparisons$step) & tables$comparisons$loss == "mae", ]
    list(all$dm_p_value[all$model == "b"] < 0.05, tapply(all$mcs_p_value < 0.1, all$series, any))
  })
  list(
    "of two equal models, a lead is \"unlikely to be chance\"" = c(5, measured[1]),
    "the 90% model confidence set drops one of them" = c(10, measured[2])
  )
}

ergodic <- function(root) {
  cells(persistent(root), "models: {m: {fitter: linear, order: 1}}", "diagnostics", function(tables) {
    list(tables$diagnostics$verdict[tables$diagnostics$check == "ergodicity"] == "holds")
  })
}

# How often a term that is a line on the link's scale is called curved, and how often a wave's band holds it.
under_family <- function(family, draw) {
  measure <- function(curve, table, outcome) {
    process <- function(n) {
      x <- runif(n, -2, 2)
      x[(burn_in + 1):n] <- sample(4 * ppoints(n - burn_in) - 2)
      list(y = draw(exp(curve(x))), x = x)
    }
    study <- sprintf("models: {m: {fitter: backfitting, family: %s, terms: [x]}}", family)
    cells(process, study, table, function(tables) list(outcome(tables[[table]])))
  }
  wave <- function(x) sin(1.5 * x)
  c(
    measure(function(x) 0.5 * x, "terms", function(rows) rows$p_linear < 0.05),
    measure(wave, "curves", function(rows) abs(rows$estimate - wave(rows$x)) <= 1.96 * rows$std_error)
  )
}

overdispersed <- function(mean) rnbinom(length(mean), mu = 3 * mean, size = 2)

write_table("families", c("family", "`p_linear` of a line", "band of a wave"), list(
  "`negative-binomial` †" = under_family("negative-binomial", overdispersed),
  "`poisson`, for those overdispersed counts †" = under_family("poisson", overdispersed),
  "`gamma` †" = under_family("gamma", function(mean) rgamma(length(mean), 2, 2 / mean)),
  "`binomial` †" = under_family("binomial", function(odds) rbinom(length(odds), 1, odds / (1 + odds)))
))

write_table("others", c("claim", "nominal", "measured"), c(
  list(
    "a band holds its curve at the noisy end, as the noise grows along x" =
      c(95, band(function(x) tanh(2 * x), function(x) 0.3 * exp(0.8 * x), function(x) x > 1.5)),
    "the same within a noisy middle †" = c(95, band(sin, function(x) 0.2 + exp(-4 * x^2), function(x) abs(x) < 0.5)),
    "a threshold's interval holds it" =
      c(95, interval(function(n) regimes(rnorm(n), 0.7), threshold, "threshold1", 0)[1]),
    "`ergodicity` holds for a random walk" = c(5, ergodic(1)),
    "`ergodicity` holds for an AR(0.9)" = c("", ergodic(0.9)),
    "`bds` rejects independent noise" =
      c(5, cells(rnorm, "tests: [bds]", "tests", function(tables) list(tables$tests$p_value < 0.05)))
  ),
  equal_models()
))
