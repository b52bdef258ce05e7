# Times ModelHost and R's packages on the same data, in turn, each in a fresh process.
#   Rscript tests/benchmarks/speed.R [NAME...]
# Without names, it writes its tables in docs/performance.md.
# It builds the tool unless MODELHOST names one. Needs GNU time and R's mgcv, mda, acepack, tseries and jsonlite.

script <- normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
root <- dirname(dirname(dirname(script)))
scratch <- tempfile("speed")
dir.create(scratch)

source(file.path(dirname(script), "simulation.R"))
source(file.path(dirname(script), "tables.R"))
tool <- find_tool(dirname(script))

# Data

saved <- function(name, make) {
  path <- file.path(scratch, paste0(name, ".csv"))
  set.seed(1)
  if (!file.exists(path)) write.csv(signif(make(), 10), path, row.names = FALSE, quote = FALSE)
  path
}

# Chen and Tsay's Example 1.
sine <- function(n) {
  saved(sprintf("sine-%d", n), function() {
    y <- rnorm(n + 200)
    for (t in 4:length(y)) y[t] <- y[t] + 1.5 * sin(pi / 2 * y[t - 2]) - sin(pi / 2 * y[t - 3])
    data.frame(y = tail(y, n))
  })
}

# Li and Genton's Simulation 1.
trio <- function(n) {
  saved(sprintf("trio-%d", n), function() {
    y <- matrix(runif(3 * (n + 200), -1, 1), ncol = 3, dimnames = list(NULL, c("y1", "y2", "y3")))
    for (t in 3:nrow(y)) {
      u <- (sum(y[t - 1, ]) + y[t - 1, ]) / sqrt(6)
      v <- sum(y[t - 2, ]) / sqrt(3)
      y[t, ] <- y[t, ] + c(
        -0.4 * (3 - u[1]^2) / (1 + u[1]^2) + 0.6 * (3 - (v - 0.5)^3) / (1 + (v - 0.5)^4),
        (0.4 - 2 * exp(-u[2]^2 / 2)) * u[2] + 0.3 * v,
        (0.4 - 2 * cos(4 * u[3]) * exp(-u[3]^2)) * u[3] + 0.25 * v
      )
    }
    as.data.frame(tail(y, n))
  })
}

# Counts whose log mean is a sum of three curves of inputs.
counts <- function(n) {
  saved(sprintf("counts-%d", n), function() {
    x <- matrix(runif(3 * n), ncol = 3, dimnames = list(NULL, c("a", "b", "c")))
    data.frame(y = rpois(n, exp(sin(2 * pi * x[, 1]) + 4 * (x[, 2] - 0.5)^2 + exp(-30 * (x[, 3] - 0.4)^2))), x)
  })
}

# A surface of two inputs, and a curve of a third.
hills <- function(n) {
  saved(sprintf("hills-%d", n), function() {
    x <- matrix(runif(3 * n), ncol = 3, dimnames = list(NULL, c("a", "b", "c")))
    data.frame(y = 2 * sin(4 * x[, 1]) * cos(5 * x[, 2]) + sin(2 * pi * x[, 3]) + rnorm(n, sd = 0.5), x)
  })
}

example <- function(...) file.path(root, "examples", ...)

# Measuring

measured <- function(command, arguments) {
  usage <- tempfile(tmpdir = scratch)
  started <- Sys.time()
  output <- system2("/usr/bin/time", shQuote(c("-f", "%M", "-o", usage, command, arguments)), stdout = TRUE, stderr = FALSE)
  whole <- as.numeric(Sys.time() - started, units = "secs")
  stopifnot(is.null(attr(output, "status")))
  list(output = output, whole = whole, megabytes = scan(usage, quiet = TRUE) / 1024)
}

study <- function(data, body, columns = "target: y") {
  path <- tempfile(tmpdir = scratch, fileext = ".yaml")
  writeLines(c(sprintf("data: {file: '%s', %s}", data, columns), body), path)
  path
}

run_modelhost <- function(study, clock) {
  out <- file.path(scratch, "out")
  on.exit(unlink(out, recursive = TRUE))
  run <- measured(tool, c("run", study, "--out", out))
  record <- jsonlite::read_json(file.path(out, "run.json"))
  table <- function(name) if (paste0(name, ".csv") %in% record$files) read.csv(file.path(out, paste0(name, ".csv")))
  clocks <- c(whole = run$whole, test_seconds = record$test_seconds, unlist(unname(record$timings[1])))
  c(
    seconds = clocks[[clock]], whole = run$whole, megabytes = run$megabytes,
    variance = mean(as.numeric(table("models")$residual_variance)), size = sum(table("terms")$form != "dropped")
  )
}

run_peer <- function(name, data, size) {
  run <- measured("Rscript", c(file.path(dirname(script), "peers.R"), name, data, size))
  figures <- scan(text = tail(run$output, 1), quiet = TRUE)
  c(seconds = if (is.na(figures[1])) run$whole else figures[1], megabytes = run$megabytes, variance = figures[2])
}

medians <- function(repeats, measure) apply(replicate(repeats, measure()), 1, median)

publish <- function(marker, headings, ...) {
  write_table(dirname(script), "performance.md", marker, headings, rbind(...), whole = length(commandArgs(TRUE)) == 0)
}

# The work

model <- function(text) sprintf("models: {m: {%s}}", text)
additive <- model("fitter: backfitting, selector: gcv, order: 5")
bruto <- model("fitter: bruto, selector: gcv, order: 5")
ace <- model("fitter: ace, smoother: supersmoother, order: 5")
index <- model("fitter: single-index, selector: gcv, order: 2")
threshold <- model("fitter: {use: threshold, delay: 1 to 5}, order: 5")
surface <- model("fitter: backfitting, terms: [{surface: [a, b]}, c]")
hills_columns <- "target: y, known: [a, b, c]"
trio_columns <- "target: [y1, y2, y3]"

race <- function(name, work, peer, data, body, columns = "target: y", clock = "fit_seconds", repeats = 3) {
  if (!wanted(name)) return(invisible())
  path <- if (is.null(body)) example("lynx.yaml") else study(data, body, columns)
  ours <- medians(5, function() run_modelhost(path, clock))
  theirs <- medians(repeats, function() run_peer(name, data, ours[["size"]]))
  c(
    work, peer, figure(c(ours[["seconds"]], theirs[["seconds"]] / ours[["seconds"]])),
    paste(round(ours[["megabytes"]]), "/", round(theirs[["megabytes"]])),
    figure(ours[["variance"]] / theirs[["variance"]])
  )
}

growth <- function(work, make, n, body, columns = "target: y") {
  if (!wanted("growth")) return(invisible())
  runs <- lapply(c(n, 10 * n), function(rows) {
    path <- study(make(rows), body, columns)
    medians(3, function() run_modelhost(path, "fit_seconds"))
  })
  c(work, figure(c(10 * n, runs[[2]][["seconds"]] / runs[[1]][["seconds"]], runs[[2]][c("whole", "megabytes")])))
}

many_series <- function() {
  if (!wanted("series")) return(invisible())
  runs <- lapply(c(1000, 10000), function(count) {
    path <- tempfile(tmpdir = scratch, fileext = ".yaml")
    writeLines(c(
      sprintf("data: {simulate: {length: 200, replicates: %d, equations: {y: 'sin(2 * y(-1)) + normal(0, 1)'}}}", count),
      "models: {ar: {fitter: linear, order: 1, forecaster: skeleton}, additive: {fitter: backfitting, order: 1, forecaster: skeleton}}",
      "backtest: {last: 20}"
    ), path)
    run_modelhost(path, "whole")
  })
  c("series of 200 rows, two models with a backtest", figure(c(10000, runs[[2]][["whole"]] / runs[[1]][["whole"]], runs[[2]][c("whole", "megabytes")])))
}

publish(
  "fits", c("work", "peer", "ModelHost s", "times faster", "peak MB, ours / peer", "residual variance, ours / peer"),
  race("additive", "additive P-spline fit with GCV, n = 1e6", "mgcv bam, discrete, 2 threads", sine(1e6), additive),
  race(
    "poisson", "three Poisson curves, n = 2e5", "mgcv bam, discrete, 2 threads", counts(2e5),
    model("fitter: backfitting, family: poisson, terms: [a, b, c]"), columns = "target: y, known: [a, b, c]"
  ),
  race("surface", "a surface and a curve, n = 2e5", "mgcv bam, discrete, 2 threads", hills(2e5), surface, hills_columns),
  race("bruto", "BRUTO, n = 1e5", "mda bruto", sine(1e5), bruto),
  race("ace", "ACE with the supersmoother, n = 1e5", "acepack", sine(1e5), ace),
  race("ace", "ACE with the default P-spline, n = 1e5", "acepack", sine(1e5), model("fitter: ace, order: 5")),
  race(
    "subsets", "all 8,191 subsets of 13 river terms, supersmoother", "acepack in a loop", example("data", "ice-river.csv"),
    model("fitter: best-subset, smoother: supersmoother, terms: [flow_jok(-1 to -4), prec(0 to -3), temp(0 to -4)]"),
    columns = "target: flow_jok, known: [prec, temp]", repeats = 1
  ),
  race("index", "single-index VAR(2) with GCV, n = 500", "mgcv inside nlm", trio(500), index, trio_columns),
  race(
    "paths", "2,000 bootstrap paths of 12 steps, additive model, n = 1,000", "mgcv predict, vectorised over paths", sine(1000),
    c(additive, "forecast: {horizon: 12}"), clock = "forecast_seconds"
  ),
  race("lynx", "the lynx example, whole process with report", "Rscript with mgcv", example("data", "lynx.csv"), NULL, clock = "whole"),
  race("threshold", "threshold search over 5 delays, n = 1e6", "three fits by lm", sine(1e6), threshold),
  race("bds", "BDS test, dimensions 2 and 3, n = 1e4", "tseries", sine(1e4), "tests: [{use: bds, order: [2, 3]}]", clock = "test_seconds")
)

publish(
  "growth", c("work", "size", "times as long as a tenth of it", "whole run s", "peak MB"),
  growth("additive P-spline", sine, 1e5, additive),
  growth("a surface and a curve", hills, 1e5, surface, hills_columns),
  growth("BRUTO", sine, 1e5, bruto),
  growth("ACE, supersmoother", sine, 1e5, ace),
  growth("threshold", sine, 1e5, threshold),
  growth("single-index VAR(2)", trio, 1e4, index, trio_columns),
  many_series()
)

unlink(scratch, recursive = TRUE)
