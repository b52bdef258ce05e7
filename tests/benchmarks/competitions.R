# Compares `modelhost auto` with forecast::thetaf and forecast::ets on the series of forecasting competitions, and
# writes the table of docs/auto.md.
#
#   Rscript tests/benchmarks/competitions.R PATH/TO/modelhost DATA-FOLDER [CACHE-FOLDER]
#
# The data folder holds a pair of files for each set of series. NAME.csv has the columns id, time and y, with times
# such as 1990, 1990-Q1 or 1990-01. NAME.test.csv has the values that follow: id, step, y, and the scale by which MASE
# divides. Each set is thinned to 50 evenly spaced series, or to as many as SERIES says. The peers' forecasts are kept
# in the cache folder, if one is given, and read from there the next time.

folder <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
kit <- new.env()
sys.source(file.path(folder, "tables.R"), kit)

quantiles <- c(lo95 = 0.025, lo80 = 0.1, median = 0.5, hi80 = 0.9, hi95 = 0.975)

frequency_of <- function(times) {
  if (grepl("Q", times[1])) 4 else if (grepl("-", times[1])) 12 else 1
}

# Each method gives a row per series and step: id, step and the quantiles.
peer_forecasts <- function(method, train, horizon) {
  series <- split(train$y, train$id)
  do.call(rbind, lapply(names(series), function(id) {
    y <- ts(series[[id]], frequency = frequency_of(train$time))
    if (method == "recent") {
      made <- matrix(quantile(tail(y, 24), quantiles), horizon, 5, byrow = TRUE)
    } else {
      fit <- if (method == "ets") forecast::forecast(forecast::ets(y), h = horizon) else forecast::thetaf(y, horizon)
      made <- matrix(c(fit$lower[, 2:1], fit$mean, fit$upper), horizon)
    }
    data.frame(id = id, step = seq_len(horizon), setNames(as.data.frame(made), names(quantiles)))
  }))
}

cached <- function(file, forecasts) {
  if (!file.exists(file)) write.csv(forecasts, file, row.names = FALSE)
  read.csv(file, colClasses = c(id = "character"))
}

# The backtest plays no part in the forecasts, so it is the shortest there is.
auto_forecasts <- function(tool, train, horizon) {
  file <- tempfile("series", fileext = ".csv")
  out <- tempfile("auto")
  on.exit(unlink(c(file, out), recursive = TRUE))
  write.csv(train, file, row.names = FALSE)
  arguments <- c("auto", file, "--horizon", horizon, "--last", 1, "--out", out)
  output <- system2(tool, shQuote(arguments), stdout = TRUE, stderr = TRUE)
  if (!is.null(attr(output, "status"))) stop(paste(output, collapse = "\n"))
  made <- read.csv(file.path(out, "forecasts.csv"), colClasses = c(series = "character"))
  made <- made[made$model == "auto", ]
  data.frame(id = made$series, made[c("step", names(quantiles))])
}

score <- function(forecasts, test) {
  both <- merge(test, forecasts)
  stopifnot(nrow(both) == nrow(test))
  errors <- t((both$y - both[names(quantiles)]) / both$scale)
  c(
    mase = mean(abs(errors["median", ])),
    pinball = mean(errors * (quantiles - (errors < 0))),
    held80 = mean(both$lo80 <= both$y & both$y <= both$hi80),
    held95 = mean(both$lo95 <= both$y & both$y <= both$hi95)
  )
}

report <- function(test_file, tool, cache) {
  name <- sub("[.]test[.]csv$", "", basename(test_file))
  test <- read.csv(test_file, colClasses = c(id = "character"))
  train <- read.csv(sub("test[.]csv$", "csv", test_file), colClasses = c(id = "character", time = "character"))
  ids <- unique(test$id)
  ids <- ids[unique(ceiling(length(ids) * ppoints(as.integer(Sys.getenv("SERIES", "50")))))]
  test <- test[test$id %in% ids, ]
  train <- train[train$id %in% ids, ]
  horizon <- max(test$step)

  ours <- score(auto_forecasts(tool, train, horizon), test)
  peers <- vapply(c("thetaf", "ets", "recent"), function(method) {
    file <- file.path(cache, sprintf("%s-%s-%d.csv", method, name, length(ids)))
    score(cached(file, peer_forecasts(method, train, horizon)), test)
  }, numeric(4))
  both <- function(measure) paste(sprintf("%.2f", ours[measure] / peers[measure, ]), collapse = " / ")
  percent <- function(shares) paste(sprintf("%.0f%%", 100 * shares), collapse = " / ")
  c(name, length(ids), both("mase"), both("pinball"), percent(ours[3:4]), percent(peers[3:4, "ets"]))
}

arguments <- commandArgs(trailingOnly = TRUE)
test_files <- list.files(arguments[2], "[.]test[.]csv$", full.names = TRUE)
if (!length(arguments) %in% 2:3 || length(test_files) == 0) {
  stop("usage: Rscript competitions.R PATH/TO/modelhost DATA-FOLDER [CACHE-FOLDER]", call. = FALSE)
}
invisible(suppressMessages(loadNamespace("forecast")))
cache <- if (length(arguments) == 3) arguments[3] else tempfile("peers")
dir.create(cache, showWarnings = FALSE, recursive = TRUE)
kit$write_table(
  folder, "auto.md", "competitions",
  c("set", "series", "MASE", "pinball loss", "held by 80% / 95%", "the same for `ets`"),
  t(vapply(test_files, report, character(6), arguments[1], cache))
)
