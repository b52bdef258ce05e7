# Times whole commands, from the start of the process to its end, and writes those tables of docs/performance.md.
#   Rscript tests/benchmarks/commands.R [NAME...]
# The rows `backtest` and `study` run against the R scripts of whole-scripts.R. The others run against the build that
# OTHER names, if it names one. With names or OTHER, it only prints. It builds the tool unless MODELHOST names one.
# Needs GNU time and R's mgcv.
benchmarks <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
shared <- new.env()
sys.source(file.path(benchmarks, "simulation.R"), shared)
sys.source(file.path(benchmarks, "tables.R"), shared)
tool <- shared$find_tool(benchmarks)
other <- Sys.getenv("OTHER")
examples <- file.path(dirname(dirname(benchmarks)), "examples")
scratch <- tempfile("commands")
dir.create(scratch)
out <- file.path(scratch, "out")

whole <- length(commandArgs(TRUE)) == 0 && other == ""

saved <- function(data) {
  path <- tempfile(tmpdir = scratch, fileext = ".csv")
  write.csv(data, path, row.names = FALSE, quote = FALSE)
  path
}

# Chen and Tsay's Example 1.
sine <- function(n) {
  set.seed(1)
  y <- rnorm(n + 200)
  for (t in 4:length(y)) y[t] <- y[t] + 1.5 * sin(pi / 2 * y[t - 2]) - sin(pi / 2 * y[t - 3])
  saved(data.frame(y = signif(tail(y, n), 10)))
}

# Each series has a trend, a season and autocorrelated noise.
monthly_panel <- function(count, n = 300) {
  set.seed(1)
  month <- format(seq(as.Date("2000-01-01"), by = "month", length.out = n), "%Y-%m")
  series <- lapply(seq_len(count), function(k) {
    level <- 100 + runif(1, 0, 0.2) * seq_len(n) + runif(1, 2, 10) * sin(pi * (seq_len(n) + k) / 6)
    data.frame(id = paste0("s", k), month, y = round(level + c(arima.sim(list(ar = 0.6), n, sd = 2)), 2))
  })
  saved(do.call(rbind, series))
}

# A daily and a weekly cycle, with autocorrelated noise.
hourly <- function(n) {
  set.seed(1)
  hour <- seq_len(n)
  y <- 100 + 20 * sin(2 * pi * hour / 24) + 8 * sin(2 * pi * hour / 168) + c(arima.sim(list(ar = 0.7), n, sd = 3))
  time <- format(as.POSIXct("2020-01-01", tz = "UTC") + 3600 * hour, "%Y-%m-%d %H:%M")
  saved(data.frame(time, y = round(y, 2)))
}

study <- function(...) {
  path <- tempfile(tmpdir = scratch, fileext = ".yaml")
  writeLines(c(...), path)
  path
}

# The seconds on the clock and on the processors, and the peak memory.
timed <- function(command, arguments) {
  unlink(out, recursive = TRUE)
  usage <- file.path(scratch, "usage")
  arguments <- shQuote(c("-f", "%M", "-o", usage, command, arguments))
  times <- system.time(status <- system2("/usr/bin/time", arguments, stdout = FALSE, stderr = FALSE))
  stopifnot(status == 0)
  c(clock = times[["elapsed"]], cpu = sum(times[c("user.child", "sys.child")]), mb = scan(usage, quiet = TRUE) / 1024)
}
run_tool <- function(build, arguments) timed(build, c(arguments, "--out", out))

# `table` and `column` hold the error that both sides report, whose means are compared.
against_r <- function(name, work, path, table, column, data = NULL) {
  if (!shared$wanted(name)) {
    return(NULL)
  }
  error <- function() mean(read.csv(file.path(out, table))[[column]])
  ours <- apply(replicate(3, run_tool(tool, c("run", path))), 1, median)
  our_error <- error()
  theirs <- timed("Rscript", c(file.path(benchmarks, "whole-scripts.R"), name, out, data))
  c(work, shared$figure(c(ours[["clock"]], theirs[["clock"]], (theirs / ours)[1:2], our_error / error())))
}

# The builds take turns, so that a change in the machine's load falls on both.
against_build <- function(name, work, arguments, repeats = 5) {
  if (!shared$wanted(name)) {
    return(NULL)
  }
  builds <- c(tool, other[other != ""])
  runs <- replicate(repeats, vapply(builds, run_tool, numeric(3), arguments), simplify = "array")
  medians <- apply(runs, c(1, 2), median)
  c(work, shared$figure(c(medians, if (other != "") medians[1, 2] / medians[1, 1])))
}

series <- sine(1000)
shared$write_table(
  benchmarks, "performance.md", "scripts",
  c("whole command", "ModelHost s", "R s", "times faster", "times less CPU", "error, ours / R's"),
  rbind(
    against_r("backtest", "rolling backtest of an additive model", study(
      sprintf("data: {file: '%s', target: y}", series),
      "models: {m: {fitter: backfitting, selector: gcv, order: 3}}",
      "backtest: {last: 50, horizon: 6, refit: 1}"
    ), "scores.csv", "mse", series),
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
  ),
  whole
)

shared$write_table(
  benchmarks, "performance.md", "commands",
  c("whole command", "s", "CPU s", "peak MB", if (other != "") c("other s", "its CPU s", "its MB", "times faster")),
  rbind(
    against_build("lynx", "`run lynx.yaml`", c("run", file.path(examples, "lynx.yaml")), repeats = 15),
    against_build("river", "`run river.yaml`", c("run", file.path(examples, "river.yaml"))),
    against_build("auto", "`auto nino12-sst.csv`", c("auto", file.path(examples, "data", "nino12-sst.csv"))),
    against_build("hourly", "`auto` on 700 hourly rows, 48 steps", c("auto", hourly(700), "--horizon", 48)),
    against_build("panel", "`auto` on 100 monthly series of 300 rows", c("auto", monthly_panel(100)), repeats = 1),
    against_build("million", "an additive model of five lags, n = 1e6", c("run", study(
      sprintf("data: {file: '%s', target: y}", sine(1e6)),
      "models: {m: {fitter: backfitting, selector: gcv, order: 5}}"
    )))
  ),
  whole
)
unlink(scratch, recursive = TRUE)
