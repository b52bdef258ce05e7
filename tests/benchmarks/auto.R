# Compares `modelhost auto` with forecast::auto.arima on real series, and writes the table of docs/auto.md.
#
#   Rscript tests/benchmarks/auto.R PATH/TO/modelhost [development]
#
# Both are shaped and fitted on the first 75% of each series, and then forecast steps 1 to 6 from every later origin
# without refitting. Needs the R packages forecast and tseries, which also supply most of the series.

horizon <- 6

from_package <- function(name, package) {
  found <- new.env()
  data(list = name, package = package, envir = found)
  as.list(found)
}

last_rows <- function(y, rows) ts(tail(c(y), rows), end = end(y), frequency = frequency(y))

# The rules of `auto` were chosen on the development set. The held-out set played no part in that.
series_sets <- function(root) {
  example <- function(file, column) read.csv(file.path(root, "examples", "data", file))[[column]]
  economy <- from_package("NelPlo", "tseries")
  money <- from_package("USeconomic", "tseries")
  list(
    development = list(
      AirPassengers = AirPassengers, co2 = co2, nottem = nottem, UKgas = UKgas, USAccDeaths = USAccDeaths,
      JohnsonJohnson = JohnsonJohnson, UKDriverDeaths = UKDriverDeaths, ldeaths = ldeaths, austres = austres,
      wineind = forecast::wineind, woolyrnq = forecast::woolyrnq, gas = forecast::gas,
      lynx = lynx, sunspot.year = sunspot.year, Nile = Nile, LakeHuron = LakeHuron, WWWusage = WWWusage,
      BJsales = BJsales, lh = lh, discoveries = discoveries, airmiles = airmiles, presidents = presidents,
      DAX = ts(tail(c(EuStockMarkets[, "DAX"]), 1000)), unemployment = na.omit(economy$unemp),
      nino12 = ts(example("nino12-sst.csv", "sst"), start = 1950, frequency = 12),
      flow_jok = ts(example("ice-river.csv", "flow_jok"))
    ),
    `held-out` = list(
      nhtemp = nhtemp, treering = last_rows(treering, 800), sunspots = last_rows(sunspots, 900),
      rear = Seatbelts[, "rear"], VanKilled = Seatbelts[, "VanKilled"], kms = Seatbelts[, "kms"],
      PetrolPrice = Seatbelts[, "PetrolPrice"], BJsales.lead = BJsales.lead, freeny.y = freeny.y,
      beaver1 = ts(beaver1$temp), wind = ts(airquality$Wind), gold = forecast::gold,
      camp = last_rows(from_package("camp", "tseries")$camp, 600), bev = from_package("bev", "tseries")$bev,
      nino3 = from_package("nino", "tseries")$nino3, tcm10y = from_package("tcm", "tseries")$tcm10y,
      GNP = money$GNP, M1 = money$M1, production = economy$ip,
      flow_vat = ts(example("ice-river.csv", "flow_vat")), temperature = ts(example("ice-river.csv", "temp"))
    )
  )
}

time_labels <- function(y) {
  year <- floor(c(time(y)) + 1e-6)
  switch(as.character(frequency(y)),
    "12" = sprintf("%d-%02d", year, cycle(y)),
    "4" = sprintf("%d-Q%d", year, cycle(y)),
    seq_along(y)
  )
}

# One row per origin and step.
arima_forecasts <- function(y, fitted_rows) {
  model <- forecast::auto.arima(head(y, fitted_rows))
  do.call(rbind, lapply(fitted_rows:(length(y) - 1), function(origin) {
    steps <- seq_len(min(horizon, length(y) - origin))
    means <- forecast::forecast(forecast::Arima(head(y, origin), model = model), h = horizon)$mean
    data.frame(origin = time_labels(y)[origin], step = steps, actual = y[origin + steps], arima = means[steps])
  }))
}

auto_forecasts <- function(y, fitted_rows, tool) {
  folder <- tempfile("auto")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  file <- file.path(folder, "series.csv")
  out <- file.path(folder, "results")
  write.csv(data.frame(time = time_labels(y), value = c(y)), file, row.names = FALSE, na = "")
  arguments <- c("auto", file, "--horizon", horizon, "--last", length(y) - fitted_rows, "--out", out)
  output <- system2(tool, shQuote(arguments), stdout = TRUE, stderr = TRUE)
  if (!is.null(attr(output, "status"))) stop(paste(output, collapse = "\n"))
  subset(read.csv(file.path(out, "backtest.csv")), model == "auto", c(origin, step, median))
}

# The mean over steps of each step's MAE, on the forecasts that both made.
compare <- function(y, tool) {
  fitted_rows <- floor(0.75 * length(y))
  both <- na.omit(merge(arima_forecasts(y, fitted_rows), auto_forecasts(y, fitted_rows, tool)))
  mae <- function(forecasts) mean(tapply(abs(both$actual - forecasts), both$step, mean))
  c(auto = mae(both$median), arima = mae(both$arima))
}

report <- function(title, set, tool) {
  ratios <- vapply(names(set), function(name) {
    mae <- compare(set[[name]], tool)
    ratio <- mae[["auto"]] / mae[["arima"]]
    cat(sprintf("%s: %.2f\n", name, ratio))
    ratio
  }, numeric(1))
  c(title, length(set), sprintf("%.2f", c(exp(mean(log(ratios))), max(ratios))))
}

main <- function(arguments) {
  suppressMessages(loadNamespace("forecast"))
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  sets <- series_sets(file.path(dirname(script), "..", ".."))
  if (!length(arguments) %in% 1:2) stop("usage: Rscript auto.R PATH/TO/modelhost [development]", call. = FALSE)
  if (length(arguments) == 2) {
    return(report("development", sets$development, arguments[1]))
  }
  folder <- dirname(normalizePath(script))
  kit <- new.env()
  sys.source(file.path(folder, "tables.R"), kit)
  rows <- t(report("held out", sets[["held-out"]], arguments[1]))
  kit$write_table(folder, "auto.md", "long", c("set", "series", "geometric mean", "worst"), rows)
}

if (sys.nframe() == 0) main(commandArgs(trailingOnly = TRUE))
