# Sets `neural` beside forecast::nnetar, times `neighbours`, and writes the tables of docs/neural-and-neighbours.md.
#   Rscript tests/benchmarks/rivals.R
# It builds the tool unless MODELHOST names one.

folder <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
kit <- new.env()
sys.source(file.path(folder, "simulation.R"), kit)
sys.source(file.path(folder, "tables.R"), kit)
tool <- kit$find_tool(folder)
invisible(suppressMessages(loadNamespace("forecast")))

# Each process is a mean, given the last values from the latest back, and the noise's standard deviation.
processes <- list(
  "linear" = list(order = 2, sd = 1, mean = function(y) 0.6 * y[1] - 0.25 * y[2]),
  "threshold" = list(order = 2, sd = 1, mean = function(y) if (y[2] <= 0) 0.7 * y[1] else 1 - 0.5 * y[1]),
  "sines" = list(order = 3, sd = 1, mean = function(y) 1.5 * sin(pi / 2 * y[2]) - sin(pi / 2 * y[3])),
  "chaotic" = list(order = 2, sd = 0.005, mean = function(y) 1 - 1.4 * y[1]^2 + 0.3 * y[2]),
  "Mackey-Glass" = list(order = 6, sd = 0.02, mean = function(y) 0.6 * y[1] + 0.8 * y[6] / (1 + y[6]^10))
)

draw <- function(process, n) {
  y <- c(rep(0.1, 6), rnorm(n + 100, sd = process$sd))
  for (t in 7:length(y)) y[t] <- y[t] + process$mean(y[t - 1:6])
  tail(y, n)
}

# The CPU seconds of some work, those of the processes that it starts included.
seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self", "user.child", "sys.child")])

run <- function(series, models, order, table, more = NULL) {
  data <- do.call(rbind, Map(function(y, k) data.frame(id = k, t = seq_along(y), y), series, seq_along(series)))
  keys <- sprintf("  m%d: {fitter: %s, order: %d, forecaster: skeleton}", seq_along(models), models, order)
  kit$run_study(tool, data, c("models:", keys, more), table, omit = "fitted")[[table]]
}

network <- function(y, order) forecast::nnetar(y, p = order, size = 4, repeats = 20)
fitters <- c("{use: neural, starts: 20}", "neighbours", "{use: neighbours, local: line}")
page <- "neural-and-neighbours.md"

errors <- t(vapply(names(processes), function(name) {
  set.seed(1)
  process <- processes[[name]]
  series <- replicate(5, draw(process, 1000), simplify = FALSE)
  theirs <- vapply(series, function(y) {
    mean(tail(residuals(forecast::nnetar(y, model = network(head(y, 500), process$order))), 500)^2)
  }, numeric(1))
  ours <- run(series, fitters, process$order, "scores", "backtest: {last: 500, horizon: 1, refit: never}")
  c(name, sprintf("%.2f", c(mean(theirs), tapply(ours$mse, ours$model, mean)) / process$sd^2))
}, character(5)))
kit$write_table(folder, page, "errors", c("process", "`nnetar`", "`neural`", "`neighbours`", "`local: line`"), errors)

panel <- replicate(20, draw(processes$sines, 5000), simplify = FALSE)
long <- list(draw(processes$sines, 1e5))
times <- c(
  "`nnetar`, 20 series of 5,000 rows" = seconds(lapply(panel, network, 3)),
  "`neural`, the same" = seconds(run(panel, fitters[1], 3, "models")),
  "`neighbours`, 100,000 rows" = seconds(run(long, fitters[2], 3, "models")),
  "`local: line`, the same" = seconds(run(long, fitters[3], 3, "models"))
)
kit$write_table(folder, page, "times", c("fit to three lags", "CPU seconds"), cbind(names(times), round(times, 1)))
