# Sets `neural` beside forecast::nnetar, times `neighbours`, and writes the tables of docs/neural-and-neighbours.md.
#   Rscript tests/benchmarks/rivals.R
# It builds the tool unless MODELHOST names one.

folder <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
kit <- new.env()
sys.source(file.path(folder, "simulation.R"), kit)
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

with_seconds <- function(work) {
  times <- system.time(force(work))
  list(value = work, seconds = sum(times[c("user.self", "sys.self", "user.child", "sys.child")]))
}

our_error <- function(series, fitter, order, held) {
  data <- do.call(rbind, Map(function(y, k) data.frame(id = k, t = seq_along(y), y), series, seq_along(series)))
  study <- c(
    sprintf("models: {m: {fitter: %s, order: %d, forecaster: skeleton}}", fitter, order),
    sprintf("backtest: {last: %d, horizon: 1, refit: never}", held)
  )
  with_seconds(mean(kit$run_study(tool, data, study, "scores", omit = "fitted")$scores$mse))
}

nnetar_error <- function(series, order, held) {
  with_seconds(mean(vapply(series, function(y) {
    fit <- forecast::nnetar(head(y, -held), p = order, size = 4)
    mean(tail(residuals(forecast::nnetar(y, model = fit)), held)^2)
  }, numeric(1))))
}

accuracy <- t(vapply(names(processes), function(name) {
  set.seed(1)
  process <- processes[[name]]
  series <- replicate(as.integer(Sys.getenv("REPLICATES", "20")), draw(process, 1200), simplify = FALSE)
  fitters <- c("{use: neural, starts: 20}", "neighbours", "{use: neighbours, local: line}")
  runs <- c(
    list(nnetar_error(series, process$order, 200)),
    lapply(fitters, function(fitter) our_error(series, fitter, process$order, 200))
  )
  errors <- vapply(runs, function(run) run$value / process$sd^2, numeric(1))
  c(name, sprintf("%.2f", errors), sprintf("%.1f", runs[[1]]$seconds / runs[[2]]$seconds))
}, character(6)))
print(accuracy)

long <- list(draw(processes$sines, 1e5))
for (local in c("mean", "line")) {
  cat(local, our_error(long, sprintf("{use: neighbours, local: %s}", local), 3, 200)$seconds, "\n")
}
