# Measures the real level of each probability that ModelHost states, on series whose truth is known.
#   Rscript tests/benchmarks/levels.R [tests] [comparisons] [intervals] [estimates]
# It builds the tool unless MODELHOST names one. REPLICATES changes the 400 series behind each figure.

folder <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
kit <- new.env()
sys.source(file.path(folder, "simulation.R"), kit)
tool <- kit$find_tool(folder)
replicates <- as.integer(Sys.getenv("REPLICATES", "400"))
burn_in <- 100

# Settings: the noise has variance 1, and a seasonal series is monthly, with a mean for each month.

settings <- list(
  "Gaussian" = list(noise = rnorm),
  "t(4)" = list(noise = function(n) rt(n, 4) / sqrt(2)),
  "GARCH" = list(noise = kit$garch),
  "seasonal" = list(noise = rnorm, means = c(-3, -2.5, -1.5, 0, 1, 2.5, 4, 3.5, 1.5, -0.5, -2, -3))
)

# Processes: each turns noise into a list of columns.

autoregression <- function(...) function(e) list(y = c(stats::filter(e, c(...), "recursive")))

two_regimes <- function(lower, upper, jump = 0) {
  function(e) {
    list(y = Reduce(function(y, e) e + if (y <= 0) lower * y + jump else upper * y - jump, e, accumulate = TRUE))
  }
}

exponential <- function(e) list(y = Reduce(function(y, e) (0.5 - 1.8 * exp(-y^2)) * y + e, e, accumulate = TRUE))

with_wild_value <- function(e) {
  y <- autoregression(0.7)(e)$y
  wild <- length(y) - 30
  list(y = replace(y, wild, y[wild] + 7))
}

with_holes <- function(share) function(e) list(y = replace(e, c(runif(length(e) - 1) < share, FALSE), NA))

two_inputs <- function(e) {
  inputs <- lapply(c(u = 1, v = 2), function(k) autoregression(0.7)(rnorm(length(e)))$y)
  c(autoregression(0.5)(0.5 * inputs$u + 0.5 * inputs$v + e), inputs)
}

level_and_season <- function(e) list(y = e + 0.3 * c(0, head(cumsum(e), -1)) + 2 * sin(pi * seq_along(e) / 6))

panel <- function(process, setting, rows) {
  set.seed(rows)
  months <- seq_len(rows) - 1
  times <- if (is.null(setting$means)) months + 1 else sprintf("%d-%02d", 1970 + months %/% 12, months %% 12 + 1)
  do.call(rbind, lapply(seq_len(replicates), function(k) {
    columns <- lapply(process(setting$noise(rows + burn_in)), tail, rows)
    columns$y <- columns$y + if (is.null(setting$means)) 0 else rep_len(setting$means, rows)
    data.frame(id = paste0("s", k), t = times, columns)
  }))
}

# Measuring. `measure` turns the tables of a run into a named list of outcomes, one for each series. In a study,
# SEASON stands for the key with which a user would take a season out.

claims <- function(process, lengths, study, tables, measure, only = names(settings)) {
  for (rows in lengths) {
    cells <- lapply(names(settings), function(name) {
      if (!name %in% only) {
        return(NULL)
      }
      season <- if (is.null(settings[[name]]$means)) "transform: none" else "transform: deseason"
      data <- panel(process, settings[[name]], rows)
      measure(kit$run_study(tool, data, gsub("SEASON", season, study), tables, omit = c("fitted", "curves")))
    })
    for (claim in names(cells[[1]])) kit$line(claim, rows, sapply(cells, function(cell) share(cell[[claim]])))
  }
}

share <- function(outcomes) {
  if (is.null(outcomes)) {
    return("")
  }
  outcomes <- outcomes[!is.na(outcomes)]
  sprintf("%.1f ± %.1f", 100 * mean(outcomes), 100 * sd(outcomes) / sqrt(length(outcomes)))
}

start_table <- function(what) kit$heading(what, "rows", names(settings))

if (kit$wanted("tests")) {
  start_table("% of series")
  tests <- c(
    "tests: [{use: [ori-f, aug-f], order: 2}, {use: [tar-f, new-f], order: 2, delay: [1, 2]}]",
    "models: {additive: {fitter: backfitting, order: 2}}"
  )
  found <- function(tables) with(tables$diagnostics, verdict[check == "nonlinearity"] == "found")
  read <- c("diagnostics", "tests", "terms")
  claims(autoregression(0.5, -0.2), c(100, 500), tests, read, function(tables) {
    list(
      "linear, called nonlinear" = found(tables),
      "linear, `p_robust` of `ori-f` under 0.05" = with(tables$tests, p_robust[test == "ori-f"] < 0.05),
      "linear, `p_value` of `ori-f` under 0.05" = with(tables$tests, p_value[test == "ori-f"] < 0.05),
      "linear, `p_linear_robust` under 0.05" = with(tables$terms, p_linear_robust[term == "y(-1)"] < 0.05)
    )
  })
  verdict <- function(name) function(tables) setNames(list(found(tables)), name)
  claims(with_wild_value, c(100, 500), tests[1], "diagnostics", verdict("one wild value, called nonlinear"))
  claims(two_regimes(-0.5, 0.4), c(100, 500), tests[1], "diagnostics", verdict("two regimes, called nonlinear"))
  claims(exponential, c(100, 500), tests[1], "diagnostics", verdict("exponential, called nonlinear"))
  claims(autoregression(1), c(100, 500), tests[1], "diagnostics", verdict("random walk, called nonlinear"))
  claims(autoregression(rep(0, 11), 0.7), c(100, 500), tests, read, function(tables) {
    list(
      "linear in lag 12, called nonlinear" = found(tables),
      "linear in lag 12, `p_linear_robust` at order 2" = with(tables$terms, p_linear_robust[term == "y(-1)"] < 0.05)
    )
  })
  for (holes in c(0, 20)) {
    claims(with_holes(holes / 100), c(100, 500), "tests: [bds]", "tests", only = c("Gaussian", "t(4)"), function(read) {
      setNames(list(read$tests$p_value < 0.05), sprintf("independent with %d%% of holes, `bds` rejects", holes))
    })
  }
}

if (kit$wanted("comparisons")) {
  start_table("% of series")
  rival <- "  %s: {fitter: linear, order: 1, terms: [%s], forecaster: skeleton, SEASON}"
  for (backtest in list(c(origins = 36, steps = 12), c(origins = 200, steps = 6))) {
    study <- c(
      "models:", sprintf(rival, c("a", "b"), c("u", "v")),
      sprintf("backtest: {last: %d, horizon: %d}", backtest[1], backtest[2])
    )
    claims(two_inputs, 264 + backtest[[1]], study, "comparisons", function(tables) {
      overall <- tables$comparisons[is.na(tables$comparisons$step) & tables$comparisons$loss == "mae", ]
      outcomes <- list(
        overall$dm_p_value[overall$model == "b"] < 0.05, tapply(overall$mcs_p_value < 0.1, overall$series, any)
      )
      verdicts <- c("a lead is \"unlikely to be chance\"", "the 90% set drops one")
      setNames(outcomes, sprintf("equal models, %d origins of %d steps: %s", backtest[1], backtest[2], verdicts))
    })
  }
}

if (kit$wanted("intervals")) {
  start_table("% within the 95% interval")
  intervals <- function(process, name, model, only = names(settings)) {
    study <- c(sprintf("models: {m: {%s}}", model), "backtest: {last: 6, horizon: 6}")
    claims(process, c(56, 306), study, "scores", only = only, function(tables) {
      setNames(split(tables$scores$coverage95, tables$scores$step)[c(1, 6)], paste0(name, ", step ", c(1, 6)))
    })
  }
  cycle <- autoregression(0.9, -0.2)
  intervals(cycle, "`linear`", "fitter: linear, order: 2, SEASON")
  intervals(cycle, "`linear`, `intervals: plug-in`", "fitter: linear, order: 2, intervals: plug-in, SEASON")
  intervals(cycle, "`linear`, `variance: garch`", "fitter: linear, order: 2, variance: garch, SEASON")
  intervals(cycle, "`arima`", "fitter: arima, SEASON")
  intervals(two_regimes(-0.5, 0.4), "`threshold`", "fitter: {use: threshold, replicates: 0}, order: 1, SEASON")
  intervals(two_regimes(-0.5, 0.4), "`bruto`, order 6", "fitter: bruto, order: 6, SEASON")
  intervals(level_and_season, "seasonal `arima`", "fitter: {use: arima, period: 12}")
  intervals(level_and_season, "`exponential-smoothing`", "fitter: {use: exponential-smoothing, period: 12}")
}

if (kit$wanted("estimates")) {
  start_table("% of series")
  study <- "models: {m: {fitter: {use: threshold, replicates: 0, regimes: 2, delay: 1}, order: 1}}"
  holds <- function(rows, term, truth) (rows$lo95 <= truth & truth <= rows$hi95)[rows$term == term]
  plain <- setdiff(names(settings), "seasonal")
  for (jump in c(0.7, 0)) {
    claims(two_regimes(-0.5, 0.4, jump), c(100, 500), study, "coefficients", only = plain, function(tables) {
      rows <- tables$coefficients
      outcomes <- list(holds(rows, "threshold1", 0), holds(rows[rows$regime %in% 1, ], "y(-1)", -0.5))
      shape <- if (jump > 0) "jump" else "kink"
      setNames(outcomes, sprintf("%s: the %s is within its 95%% interval", shape, c("threshold", "lower slope")))
    })
  }
  study <- "models: {m: {fitter: linear, order: 1, SEASON}}"
  ergodic <- function(tables) with(tables$diagnostics, verdict[check == "ergodicity"] == "holds")
  claims(autoregression(0.9), c(100, 500), study, c("coefficients", "diagnostics"), function(tables) {
    list(
      "root 0.9: the slope is within its 95% interval" = holds(tables$coefficients, "y(-1)", 0.9),
      "root 0.9: `ergodicity` holds" = ergodic(tables)
    )
  })
  claims(autoregression(1), c(100, 500), study, "diagnostics", function(tables) {
    list("random walk: `ergodicity` holds" = ergodic(tables))
  })
}
