# The cost of a call to a script, beyond its own work: Rscript tests/benchmarks/scripts.R
# A fitter that does next to nothing forecasts many steps, at one call a step. A smoother that does as little is
# backfitted. Each script reads the clock at its calls, so a gap between two holds the host's work and the exchange.
benchmarks <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
shared <- new.env()
sys.source(file.path(benchmarks, "simulation.R"), shared)
tool <- shared$find_tool(benchmarks)

scripts <- list(R = "
times <- numeric(1e6)
calls <- 0
tick <- function() times[calls <<- calls + 1] <<- as.numeric(Sys.time())
reg.finalizer(globalenv(), function(e) writeLines(sprintf('%.6f', times[seq_len(calls)]), 'times'), onexit = TRUE)
smooth <- function(x, y, weights, smoothness) { tick(); rep(sum(weights * y) / length(y), length(y)) }
fit <- function(x, y) 0.5
predict <- function(model, x) { tick(); model * x$x1 }
", py = "
import atexit, time, numpy as np
times = []
atexit.register(lambda: np.savetxt('times', times, '%.6f'))
def smooth(x, y, weights, smoothness): times.append(time.time()); return np.full(len(y), weights @ y / len(y))
def fit(x, y): return 0.5
def predict(model, x): times.append(time.time()); return model * x[:, 0]
")

# The median gap between calls, in microseconds. `size` is a smoother's points or a fitter's paths.
time_calls <- function(language, kind, size) {
  folder <- tempfile("scripts")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  script <- file.path(folder, paste0("timed.", language))
  writeLines(c(sprintf("# modelhost: %s timed", kind), scripts[[language]]), script)
  model <- switch(kind,
    smoother = "fitter: backfitting, smoother: timed, order: 5",
    fitter = sprintf("fitter: timed, order: 4, forecaster: {use: bootstrap, paths: %d}", size)
  )
  rows <- if (kind == "smoother") size + 5 else 200
  study <- file.path(folder, "study.yaml")
  writeLines(c(
    sprintf("data: {simulate: {length: %d, equations: {y: 'normal(0, 1)'}}}", rows),
    sprintf("models: {timed: {%s, intervals: plug-in}}", model),
    if (kind == "fitter") "forecast: {horizon: 2000}",
    "omit: [report, saved-models]"
  ), study)
  arguments <- c("run", study, "--plugins", script, "--threads", 1, "--out", file.path(folder, "out"))
  said <- system2(tool, arguments, stdout = TRUE, stderr = TRUE)
  if (!is.null(attr(said, "status"))) stop(paste(said, collapse = "\n"))
  gaps <- diff(scan(file.path(folder, "times"), quiet = TRUE))
  data.frame(language, kind, size, calls = length(gaps) + 1, microseconds = round(1e6 * median(gaps)))
}

cases <- expand.grid(
  size = c(100, 1000, 10000), kind = c("smoother", "fitter"), language = names(scripts), stringsAsFactors = FALSE
)
print(do.call(rbind, Map(time_calls, cases$language, cases$kind, cases$size)), row.names = FALSE)
