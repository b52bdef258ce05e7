# Times whole commands, from the start of the process to its end.
#   Rscript tests/benchmarks/commands.R [NAME...]
# The rows `backtest` and `study` run against the R scripts of whole-scripts.R. The others run against the build that
# OTHER names, if it names one. It builds the tool unless MODELHOST names one. Needs R's mgcv.
benchmarks <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
shared <- new.env()
sys.source(file.path(benchmarks, "simulation.R"), shared)
tool <- shared$find_tool(benchmarks)
other <- Sys.getenv("OTHER")
examples <- file.path(dirname(dirname(benchmarks)), "examples")
scratch <- tempfile("commands")
dir.create(scratch)
out <- file.path(scratch, "out")

wanted <- function(name) length(commandArgs(TRUE)) == 0 || name %in% commandArgs(TRUE)
row <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")
heading <- function(...) {
  cat("\n")
  row(...)
  row(rep("---", length(c(...))))
}
figure <- function(x) trimws(formatC(signif(x, 3), format = "fg", digits = 3))

# Chen and Tsay's Example 1.
sine <- function(n) {
  set.seed(1)
  y <- rnorm(n + 200)
  for (t in 4:length(y)) y[t] <- y[t] + 1.5 * sin(pi / 2 * y[t - 2]) - sin(pi / 2 * y[t - 3])
  path <- tempfile(tmpdir = scratch, fileext = ".csv")
  write.csv(data.frame(y = signif(tail(y, n), 10)), path, row.names = FALSE, quote = FALSE)
  path
}

# Each series has a trend, a season and autocorrelated noise.
monthly_panel <- function(count, n = 300) {
  set.seed(1)
  month <- format(seq(as.Date("2000-01-01"), by = "month", length.out = n), "%Y-%m")
  series <- lapply(seq_len(count), function(k) {
    level <- 100 + runif(1, 0, 0.2) * seq_len(n) + runif(1, 2, 10) * sin(pi * (seq_len(n) + k) / 6)
    data.frame(id = paste0("s", k), month, y = round(level + c(arima.sim(list(ar = 0.6), n, sd = 2)), 2))
  })
  path <- tempfile(tmpdir = scratch, fileext = ".csv")
  write.csv(do.call(rbind, series), path, row.names = FALSE, quote = FALSE)
  path
}

study <- function(...) {
  path <- tempfile(tmpdir = scratch, fileext = ".yaml")
  writeLines(c(...), path)
  path
}

# The seconds on the clock and on the processors.
timed <- function(command, arguments) {
  unlink(out, recursive = TRUE)
  times <- system.time(status <- system2(command, shQuote(arguments), stdout = FALSE, stderr = FALSE))
  stopifnot(status == 0)
  c(clock = times[["elapsed"]], cpu = times[["user.child"]] + times[["sys.child"]])
}
run_tool <- function(build, arguments) timed(build, c(arguments, "--out", out))

# `table` and `column` hold the error that both sides report, whose means are compared.
against_r <- function(name, work, path, table, column, data = NULL) {
  error <- function() mean(read.csv(file.path(out, table))[[column]])
  ours <- apply(replicate(3, run_tool(tool, c("run", path))), 1, median)
  our_error <- error()
  theirs <- timed("Rscript", c(file.path(benchmarks, "whole-scripts.R"), name, out, data))
  row(work, figure(c(ours[["clock"]], theirs[["clock"]], theirs / ours, our_error / error())))
}

# The builds take turns, so that a change in the machine's load falls on both.
against_build <- function(work, arguments, repeats = 5) {
  builds <- c(tool, other[other != ""])
  runs <- replicate(repeats, vapply(builds, run_tool, numeric(2), arguments), simplify = "array")
  times <- apply(runs, c(1, 2), median)
  row(work, figure(times[, 1]), if (other != "") figure(c(times[, 2], times[1, 2] / times[1, 1])))
}

heading("whole command", "ModelHost s", "R s", "times faster", "times less CPU", "error, ours / R's")
if (wanted("backtest")) {
  series <- sine(1000)
  against_r("backtest", "rolling backtest of an additive model", study(
    sprintf("data: {file: '%s', target: y}", series),
    "models: {m: {fitter: backfitting, selector: gcv, order: 3}}",
    "backtest: {last: 50, horizon: 6, refit: 1}"
  ), "scores.csv", "mse", series)
}
if (wanted("study")) {
  against_r("study", "simulation study of two smoothers", study(
    "data:",
    "  target: y",
    "  simulate:",
    "    length: [100, 300, 1000]",
    "    replicates: 100",
    "    processes:",
    "      smooth: {y: '1.5 * sin(pi/2 * y(-1)) + normal(0, 0.5)'}",
    "      rough: {y: '(0.4 - 2 * cos(6 * y(-1)) * exp(-y(-1)^2)) * y(-1) + normal(0, 0.5)'}",
    "      jumping: {y: '0.5 * y(-1) - sign(y(-1)) + normal(0, 0.5)'}",
    "models: {m: {fitter: backfitting, order: 1, smoother: [pspline, supersmoother]}}",
    "omit: [fitted, curves, saved-models]"
  ), "truth.csv", "mean_error")
}

heading("whole command", "s", "CPU s", if (other != "") c("other build s", "its CPU s", "times faster"))
if (wanted("lynx")) against_build("`run lynx.yaml`", c("run", file.path(examples, "lynx.yaml")), repeats = 9)
if (wanted("river")) against_build("`run river.yaml`", c("run", file.path(examples, "river.yaml")))
if (wanted("auto")) against_build("`auto nino12-sst.csv`", c("auto", file.path(examples, "data", "nino12-sst.csv")))
if (wanted("panel")) {
  against_build("`auto` on 100 monthly series of 300 rows", c("auto", monthly_panel(100)), repeats = 3)
}
if (wanted("million")) {
  against_build("an additive model of five lags, n = 1e6", c("run", study(
    sprintf("data: {file: '%s', target: y}", sine(1e6)),
    "models: {m: {fitter: backfitting, selector: gcv, order: 5}}"
  )))
}
unlink(scratch, recursive = TRUE)
