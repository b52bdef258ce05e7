# What a fit costs with a smoother that is dropped in, and whether short series are slower than longer ones.
#   Rscript tests/benchmarks/smoothers.R TOOL [TOOL...] [growth] [short]
# Each TOOL is a build of ModelHost.Cli, and gets a column. Needs jsonlite.

arguments <- commandArgs(trailingOnly = TRUE)
parts <- c("growth", "short")
tools <- normalizePath(setdiff(arguments, parts), mustWork = TRUE)
wanted <- if (any(arguments %in% parts)) intersect(parts, arguments) else parts
stopifnot("name at least one build of the tool" = length(tools) > 0)

script <- normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
plugin <- file.path(dirname(script), "OutsideSmoothers.cs")
scratch <- tempfile("smoothers")
dir.create(scratch)

# Fits a model to series of Chen and Tsay's Example 1 on one thread. Gives the seconds of a mean fit.
fit <- function(tool, model, rows, replicates) {
  study <- file.path(scratch, "study.yaml")
  out <- file.path(scratch, "out")
  on.exit(unlink(out, recursive = TRUE))
  writeLines(c(
    "data:",
    "  target: y",
    "  simulate:",
    sprintf("    length: %d", rows),
    sprintf("    replicates: %d", replicates),
    "    equations: {y: '1.5 * sin(pi/2 * y(-2)) - sin(pi/2 * y(-3)) + normal(0, 1)'}",
    sprintf("models: {m: {%s, order: 5}}", model),
    "omit: [fitted, curves]"
  ), study)
  status <- system2(
    tool, shQuote(c("run", study, "--out", out, "--plugins", plugin, "--threads", 1)),
    stdout = FALSE, stderr = FALSE
  )
  stopifnot(status == 0)
  timings <- jsonlite::read_json(file.path(out, "run.json"))$timings
  timings[[1]]$fit_seconds / replicates
}

# The builds take turns, and the least time counts, since a busy machine only ever adds to it.
least_seconds <- function(model, rows, replicates) {
  once <- function(tool) fit(tool, model, rows, replicates)
  apply(matrix(replicate(3, vapply(tools, once, numeric(1))), length(tools)), 1, min)
}

print_row <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")

print_ratio <- function(work, model, rows, replicates) {
  fewer <- least_seconds(model, rows[1], replicates[1])
  more <- least_seconds(model, rows[2], replicates[2])
  print_row(
    sprintf("%s, ms at n = %d and %d", work, rows[1], rows[2]),
    sprintf("%.1f and %.1f: %.1f times", 1000 * fewer, 1000 * more, more / fewer)
  )
}

cat(sprintf("build %d: %s\n", seq_along(tools), tools), "\n", sep = "")
print_row("work", paste("build", seq_along(tools)))
print_row(rep("---", length(tools) + 1))

if ("growth" %in% wanted) {
  for (rows in list(c(1000, 10000), c(2000, 20000))) {
    print_ratio("`running-mean` in `bruto`", "fitter: bruto, smoother: running-mean", rows, 100000 / rows)
  }
}

if ("short" %in% wanted) {
  for (smoother in c("local-linear", "kernel")) {
    for (rows in list(c(60, 120), c(200, 400))) {
      print_ratio(sprintf("`%s` in `bruto`", smoother), paste("fitter: bruto, smoother:", smoother), rows, c(50, 50))
    }
  }
}

unlink(scratch, recursive = TRUE)
