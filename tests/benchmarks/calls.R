# Counts the calls that a method of your own gets, and writes that table of docs/performance.md.
#   Rscript tests/benchmarks/calls.R
# It builds the tool unless MODELHOST names one.

folder <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
kit <- new.env()
sys.source(file.path(folder, "simulation.R"), kit)
sys.source(file.path(folder, "tables.R"), kit)
tool <- kit$find_tool(folder)
scratch <- tempfile("calls")
dir.create(scratch)

saved <- function(name, ...) {
  writeLines(c(...), file.path(scratch, name))
  file.path(scratch, name)
}

fitter <- saved(
  "own.R", "# modelhost: fitter own",
  "fit <- function(x, y) lm(y ~ ., cbind(x, y = y))"
)
smoother <- saved(
  "kernel.R", "# modelhost: smoother own",
  "hat <- function(x, weights, smoothness) {",
  "  near <- t(weights * dnorm(outer(x, x, '-') / (sd(x) * (0.05 + smoothness))))",
  "  near / rowSums(near)",
  "}",
  "smooth <- function(x, y, weights, smoothness) c(hat(x, weights, smoothness) %*% y)",
  "trace <- function(x, weights, smoothness) sum(diag(hat(x, weights, smoothness)))"
)

# The calls of one function, as --verbose gives them.
count <- function(plugin, method, ...) {
  arguments <- c("run", saved("study.yaml", ...), "--plugins", plugin, "--out", file.path(scratch, "out"), "--verbose")
  said <- system2(tool, shQuote(arguments), stdout = TRUE, stderr = TRUE)
  if (!is.null(attr(said, "status"))) stop(paste(said, collapse = "\n"))
  as.numeric(sub(".*: ", "", grep(sprintf("^calls of .*%s.*: [0-9]+$", method), said, value = TRUE)[1]))
}

# With the default intervals, and with `intervals: plug-in`.
row <- function(work, plugin, method, data, model, more = NULL, replicates = 1) {
  calls <- vapply(c("", ", intervals: plug-in"), function(intervals) {
    count(plugin, method, data, sprintf("models: {m: {%s%s}}", model, intervals), more)
  }, numeric(1))
  c(work, kit$figure(round(calls / replicates), 4))
}

lynx <- sprintf(
  "data: {file: '%s', transform: log10}", file.path(dirname(dirname(folder)), "examples", "data", "lynx.csv")
)

# Chen and Tsay's Example 1.
in_bruto <- function(name, work) {
  sine <- "'1.5 * sin(pi/2 * y(-2)) - sin(pi/2 * y(-3)) + normal(0, 1)'"
  row(
    sprintf("%s in `bruto`, five lags, 1,000 rows", work), file.path(folder, "OutsideSmoothers.cs"), name,
    sprintf("data: {simulate: {length: 1000, replicates: 50, equations: {y: %s}}}", sine),
    sprintf("fitter: bruto, smoother: %s, order: 5", name),
    replicates = 50
  )
}

kit$write_table(folder, "performance.md", "calls", c("method", "calls", "with `intervals: plug-in`"), rbind(
  row(
    "a script's `fit` on the lynx, with `order: 1 to 6` and a forecast", fitter, "fit\\b", lynx,
    "fitter: own, order: 1 to 6", "forecast: {horizon: 12}"
  ),
  row(
    "the same at order 2, in a backtest of 20 refits with `skeleton`", fitter, "fit\\b", lynx,
    "fitter: own, order: 2, forecaster: skeleton", "backtest: {last: 20, refit: 1}"
  ),
  row(
    "a script smoother with a `trace`, for one curve on the lynx", smoother, "smooth\\b", lynx,
    "fitter: backfitting, smoother: own, order: 1"
  ),
  in_bruto("running-mean", "a running mean"),
  in_bruto("running-median", "a running median"),
  in_bruto("tree", "a regression tree")
))
unlink(scratch, recursive = TRUE)
