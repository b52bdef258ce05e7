# What an R user would write in place of two studies. commands.R starts this afresh for each measurement:
#   Rscript whole-scripts.R NAME FOLDER [DATA.csv]
suppressMessages(library(mgcv))
arguments <- commandArgs(trailingOnly = TRUE)
dir.create(arguments[2])
save_table <- function(table, name) write.csv(table, file.path(arguments[2], name), row.names = FALSE)

# The mean and the quantiles of each step, from bootstrap paths that advance together.
forecast_from <- function(y, steps, paths = 2000) {
  rows <- setNames(as.data.frame(embed(y, 4)), c("y", "lag1", "lag2", "lag3"))
  fit <- mgcv::gam(y ~ s(lag1) + s(lag2) + s(lag3), data = rows)
  shocks <- residuals(fit)
  state <- matrix(rev(tail(y, 3)), paths, 3, byrow = TRUE, dimnames = list(NULL, names(rows)[-1]))
  summaries <- NULL
  for (step in seq_len(steps)) {
    following <- predict(fit, as.data.frame(state)) + sample(shocks, paths, replace = TRUE)
    state[] <- cbind(following, state[, -3])
    bounds <- quantile(following, c(0.025, 0.1, 0.5, 0.9, 0.975))
    summaries <- rbind(summaries, c(step = step, mean = mean(following), bounds))
  }
  as.data.frame(summaries)
}

backtest <- function() {
  y <- read.csv(arguments[3])$y
  forecasts <- do.call(rbind, lapply(length(y) - 50:1, function(origin) {
    steps <- min(6, length(y) - origin)
    cbind(origin, forecast_from(head(y, origin), steps), actual = y[origin + seq_len(steps)])
  }))
  save_table(forecasts, "backtest.csv")
  mse <- tapply((forecasts$mean - forecasts$actual)^2, forecasts$step, mean)
  save_table(data.frame(step = seq_along(mse), mse), "scores.csv")
}

processes <- list(
  smooth = function(x) 1.5 * sin(pi / 2 * x),
  rough = function(x) (0.4 - 2 * cos(6 * x) * exp(-x^2)) * x,
  jumping = function(x) 0.5 * x - sign(x)
)

# The mean squared distance of each smoother's fit from the true mean, on one new series.
replicate_errors <- function(process, n) {
  truth <- processes[[process]]
  series <- rnorm(n + 200, sd = 0.5)
  for (t in 2:length(series)) series[t] <- series[t] + truth(series[t - 1])
  rows <- setNames(as.data.frame(embed(tail(series, n), 2)), c("y", "x"))
  running <- supsmu(rows$x, rows$y)
  fits <- cbind(fitted(mgcv::gam(y ~ s(x, bs = "ps", k = 20), data = rows)), approx(running, xout = rows$x)$y)
  data.frame(process, n, smoother = c("pspline", "supersmoother"), mean_error = colMeans((fits - truth(rows$x))^2))
}

study <- function() {
  cases <- expand.grid(replicate = 1:100, n = c(100, 300, 1000), process = names(processes), stringsAsFactors = FALSE)
  errors <- do.call(rbind, Map(replicate_errors, cases$process, cases$n))
  save_table(errors, "truth.csv")
  save_table(aggregate(mean_error ~ process + n + smoother, errors, mean), "truth-summary.csv")
}

set.seed(1)
switch(arguments[1], backtest = backtest(), study = study())
