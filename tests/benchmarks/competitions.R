# Compares `modelhost auto` with forecast::thetaf and forecast::ets on the series of a forecasting competition.
#
#   Rscript tests/benchmarks/competitions.R PATH/TO/modelhost DATA-FOLDER [CACHE-FOLDER]
#
# The data folder holds a pair of files for each set of series. NAME.csv has the columns id, time and y, with times
# such as 1990, 1990-Q1 or 1990-01. NAME.test.csv has the values that follow: id, step, y, and the scale by which MASE
# divides. The peers' forecasts are kept in the cache folder, if one is given, and read from there the next time.
# The exit code is 1 unless, in each set, auto's MASE is at most the better peer's and its 95% intervals hold 90%.

frequency_of <- function(times) {
  if (grepl("Q", times[1])) 4 else if (grepl("-", times[1])) 12 else 1
}

# Each method gives a row per series and step: id, step, point, lo95 and hi95.
peer_forecasts <- function(method, file, horizon) {
  train <- read.csv(file, colClasses = c(id = "character", time = "character"))
  frequency <- frequency_of(train$time)
  series <- split(train$y, train$id)
  do.call(rbind, lapply(names(series), function(id) {
    y <- ts(series[[id]], frequency = frequency)
    made <- switch(method,
      thetaf = forecast::thetaf(y, h = horizon, level = 95),
      ets = forecast::forecast(forecast::ets(y), h = horizon, level = 95)
    )
    data.frame(id = id, step = seq_len(horizon), point = c(made$mean), lo95 = c(made$lower), hi95 = c(made$upper))
  }))
}

cached_peer_forecasts <- function(method, file, horizon, cache) {
  kept <- file.path(cache, paste0(method, "-", basename(file)))
  if (!file.exists(kept)) {
    write.csv(peer_forecasts(method, file, horizon), kept, row.names = FALSE)
  }
  read.csv(kept, colClasses = c(id = "character"))
}

auto_forecasts <- function(tool, file, horizon) {
  out <- tempfile("auto")
  on.exit(unlink(out, recursive = TRUE))
  arguments <- c("auto", file, "--horizon", horizon, "--out", out)
  output <- system2(tool, shQuote(arguments), stdout = TRUE, stderr = TRUE)
  if (!is.null(attr(output, "status"))) stop(paste(output, collapse = "\n"))
  made <- read.csv(file.path(out, "forecasts.csv"), colClasses = c(series = "character"))
  made <- made[made$model == "auto", ]
  data.frame(id = made$series, step = made$step, point = made$median, lo95 = made$lo95, hi95 = made$hi95)
}

score <- function(forecasts, test) {
  both <- merge(test, forecasts)
  stopifnot(nrow(both) == nrow(test))
  c(
    mase = mean(tapply(abs(both$y - both$point) / both$scale, both$id, mean)),
    coverage = mean(both$lo95 <= both$y & both$y <= both$hi95)
  )
}

report <- function(test_file, tool, cache) {
  file <- sub("[.]test[.]csv$", ".csv", test_file)
  test <- read.csv(test_file, colClasses = c(id = "character"))
  horizon <- max(test$step)
  forecasts <- list(
    auto = auto_forecasts(tool, file, horizon),
    thetaf = cached_peer_forecasts("thetaf", file, horizon, cache),
    ets = cached_peer_forecasts("ets", file, horizon, cache)
  )
  scores <- vapply(forecasts, score, numeric(2), test)
  ratio <- scores["mase", "auto"] / min(scores["mase", -1])
  cells <- c(
    sub("[.]csv$", "", basename(file)), length(unique(test$id)),
    sprintf("%.3f", c(scores["mase", ], ratio)), sprintf("%.1f%%", 100 * scores["coverage", ])
  )
  cat("|", paste(cells, collapse = " | "), "|\n")
  ratio <= 1 && scores["coverage", "auto"] >= 0.9
}

main <- function(arguments) {
  test_files <- list.files(arguments[2], "[.]test[.]csv$", full.names = TRUE)
  if (!length(arguments) %in% 2:3 || length(test_files) == 0) {
    stop("usage: Rscript competitions.R PATH/TO/modelhost DATA-FOLDER [CACHE-FOLDER]", call. = FALSE)
  }
  suppressMessages(loadNamespace("forecast"))
  cache <- if (length(arguments) == 3) arguments[3] else tempfile("peers")
  dir.create(cache, showWarnings = FALSE, recursive = TRUE)
  cat("| set | series | MASE: `auto` | `thetaf` | `ets` | ratio | held by 95%: `auto` | `thetaf` | `ets` |\n")
  cat("| --- |", rep("---: |", 8), "\n")
  met <- vapply(test_files, report, logical(1), arguments[1], cache)
  quit(status = if (all(met)) 0 else 1)
}

if (sys.nframe() == 0) main(commandArgs(trailingOnly = TRUE))
