# What the benchmarks share: running the tool on a panel of simulated series, and printing tables.

# The tool that MODELHOST names, or else a fresh build.
find_tool <- function(benchmarks) {
  if (Sys.getenv("MODELHOST") != "") {
    return(Sys.getenv("MODELHOST"))
  }
  project <- file.path(dirname(dirname(benchmarks)), "host", "ModelHost.Cli")
  stopifnot(system2("dotnet", c("build", "-c", "Release", "-v:q", shQuote(project)), stdout = FALSE) == 0)
  file.path(project, "bin", "Release", "net10.0", "ModelHost.Cli")
}

# Runs a study on a data frame with the columns id, t, y and any known inputs, and reads some of its tables.
run_study <- function(tool, data, study, tables, omit = NULL) {
  scratch <- tempfile("study")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  write.csv(data, file.path(scratch, "data.csv"), row.names = FALSE, na = "")
  known <- toString(setdiff(names(data), c("id", "t", "y")))
  writeLines(c(
    sprintf("data: {file: data.csv, series: id, time: t, target: y, known: [%s]}", known),
    sprintf("omit: [%s]", toString(c("report", "saved-models", "backtest", omit))),
    study
  ), file.path(scratch, "study.yaml"))
  out <- file.path(scratch, "out")

  # The exit code is 1 when a model fails on some series, and the others then still have their rows.
  arguments <- c("run", file.path(scratch, "study.yaml"), "--out", out)
  said <- suppressWarnings(system2(tool, arguments, stdout = TRUE, stderr = TRUE))
  if (isTRUE(attr(said, "status") > 1)) stop(paste(said, collapse = "\n"))
  sapply(tables, function(name) read.csv(file.path(out, paste0(name, ".csv"))), simplify = FALSE)
}

# GARCH(1, 1) noise with a long-run variance of 1.
garch <- function(n) {
  e <- rnorm(n)
  variance <- 1
  for (t in 2:n) {
    variance <- 0.05 + 0.2 * e[t - 1]^2 + 0.75 * variance
    e[t] <- e[t] * sqrt(variance)
  }
  e
}

line <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")

heading <- function(...) {
  cat("\n")
  line(...)
  line(rep("---", length(c(...))))
}

# Whether the command line asks for a part, as it does for all when it names none.
wanted <- function(name) length(commandArgs(TRUE)) == 0 || name %in% commandArgs(TRUE)
