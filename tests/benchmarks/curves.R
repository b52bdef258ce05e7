# Sets the error of ModelHost's curves, and the coverage of their 95% bands, beside those of mgcv's REML.
#   Rscript tests/benchmarks/curves.R [error] [coverage] [lags]
# It builds the tool unless MODELHOST names one. REPLICATES and ROWS change the 100 series of 300 rows.

folder <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
kit <- new.env()
sys.source(file.path(folder, "simulation.R"), kit)
tool <- kit$find_tool(folder)
replicates <- as.integer(Sys.getenv("REPLICATES", "100"))
rows <- as.integer(Sys.getenv("ROWS", "300"))

# Processes: y is a function of its first lag, plus one of its second, plus noise.

process <- function(first, second, noise = rnorm, varying = FALSE) {
  list(curves = list(first, second), noise = noise, varying = varying)
}

damped <- function(x) -0.3 * x
additive <- list(
  "gentle bump" = process(function(x) 0.5 * x + 0.8 * exp(-x^2), damped),
  "gentle tanh" = process(function(x) 1.2 * tanh(x), function(x) -0.4 * x + 0.2 * sin(x)),
  "skewed, exponential" = process(function(x) 2 * x / (1 + 0.8 * x^2), function(x) 0.3 * x, function(n) rexp(n) - 1),
  "skewed, lognormal" = process(function(x) 1.5 * log(1 + abs(x)), damped, function(n) rlnorm(n, 0, 0.7) - exp(0.245)),
  "heavy tails, t(3)" = process(function(x) 1.5 * tanh(x), damped, function(n) rt(n, 3)),
  "heavy tails, t(4)" =
    process(function(x) (0.3 - 1.2 * exp(-x^2 / 2)) * x, function(x) 0.5 * sin(x), function(n) rt(n, 4)),
  "sines" = process(function(x) 1.5 * sin(pi / 2 * x), function(x) -sin(pi / 2 * x)),
  "kink" = process(function(x) 0.6 * abs(x), damped),
  "linear" = process(function(x) 0.6 * x, damped),
  "gentle bump, GARCH" = process(function(x) 0.5 * x + 0.8 * exp(-x^2), damped, kit$garch)
)

# Here the functions are the coefficients of the two lags, and their argument is the first.
varying <- list(
  "exponential" = process(function(z) 0.3 + 0.6 * exp(-z^2), function(z) -0.2 - 0.5 * exp(-z^2), varying = TRUE),
  "gently varying" = process(function(z) 0.4 + 0.15 * tanh(z), function(z) -0.3 + 0.1 * sin(z), varying = TRUE)
)

draw <- function(p) {
  y <- p$noise(rows + 100)
  for (t in 3:length(y)) {
    z <- if (p$varying) y[t - c(1, 1)] else y[t - 1:2]
    y[t] <- y[t] + sum(c(p$curves[[1]](z[1]), p$curves[[2]](z[2])) * if (p$varying) y[t - 1:2] else 1)
  }
  tail(y, rows)
}

panel <- function(p) {
  set.seed(1)
  replicate(replicates, draw(p))
}

# Fitting

run <- function(series, models) {
  data <- data.frame(id = paste0("s", c(col(series))), t = c(row(series)), y = c(series))
  study <- c("models:", sprintf("  m%d: {%s}", seq_along(models), models))
  tables <- kit$run_study(tool, data, study, c("curves", "fitted", "terms"))
  lapply(seq_along(models), function(k) lapply(tables, function(table) table[table$model == paste0("m", k), ]))
}

by_mgcv <- function(series) {
  fits <- lapply(seq_len(ncol(series)), function(k) {
    lags <- setNames(as.data.frame(embed(series[, k], 3)), c("y", "x1", "x2"))
    fit <- mgcv::gam(y ~ s(x1) + s(x2), data = lags, method = "REML")
    grid <- as.data.frame(lapply(lags[-1], function(x) seq(min(x), max(x), length.out = 61)))
    terms <- predict(fit, grid, type = "terms", se.fit = TRUE)
    id <- paste0("s", k)
    curves <- data.frame(
      series = id, term = rep(c("y(-1)", "y(-2)"), each = 61), x = unlist(grid),
      estimate = c(terms$fit), std_error = c(terms$se.fit)
    )
    list(curves = curves, fitted = data.frame(series = id, time = 3:rows, fitted = fitted(fit)))
  })
  lapply(c(curves = "curves", fitted = "fitted"), function(name) do.call(rbind, lapply(fits, `[[`, name)))
}

# Scores. An additive curve is compared with the true one centred on the same rows, as the fit centres its own.

score <- function(fit, series, p) {
  column <- function(table) as.integer(sub("s", "", table$series))
  curves <- fit$curves[fit$curves$term != "(intercept)", ]
  lag <- as.integer(gsub("\\D", "", curves$term))
  miss <- curves$estimate - ifelse(lag == 1, p$curves[[1]](curves$x), p$curves[[2]](curves$x))
  if (!p$varying) {
    centres <- sapply(1:2, function(j) apply(series[3:rows - j, ], 2, function(x) mean(p$curves[[j]](x))))
    miss <- miss + centres[cbind(column(curves), lag)]
  }
  past <- function(j) series[cbind(fit$fitted$time - j, column(fit$fitted))]
  c(
    rows = mean((fit$fitted$fitted - p$curves[[1]](past(1)) - p$curves[[2]](past(2)))^2),
    grid = mean((miss - ave(miss, curves$series, lag))^2),
    coverage = mean(abs(miss) <= 1.96 * curves$std_error)
  )
}

percent <- function(share) sprintf("%.0f%%", 100 * share)

if (kit$wanted("error")) {
  kit$heading("process", "error at the rows", "over the range", "with `selector: bic`", "coverage", "mgcv's")
  ratios <- sapply(names(additive), function(name) {
    series <- panel(additive[[name]])
    fits <- run(series, c("fitter: backfitting, order: 2", "fitter: backfitting, selector: bic, order: 2"))
    scores <- sapply(c(fits, list(by_mgcv(series))), score, series, additive[[name]])
    ratio <- c(scores[c("rows", "grid"), 1] / scores[c("rows", "grid"), 3], scores["rows", 2] / scores["rows", 3])
    kit$line(name, sprintf("%.2f", ratio), percent(scores["coverage", c(1, 3)]))
    ratio
  })
  kit$line("geometric mean", sprintf("%.2f", exp(rowMeans(log(ratios)))), "", "")
}

if (kit$wanted("coverage")) {
  smoothers <- c("pspline", "kernel", "local-linear", "supersmoother")
  kit$heading("model", smoothers)
  cover <- function(keys, processes) {
    shares <- sapply(processes, function(p) {
      series <- panel(p)
      fits <- run(series, sprintf("%s, smoother: %s, order: 2", keys, smoothers))
      sapply(fits, function(fit) score(fit, series, p)[["coverage"]])
    })
    kit$line(sprintf("`%s`", keys), sprintf("%s (%s)", percent(rowMeans(shares)), percent(apply(shares, 1, min))))
  }
  some <- additive[c("gentle bump", "skewed, exponential", "heavy tails, t(3)", "sines", "gentle bump, GARCH")]
  for (keys in c("", ", selector: bic", ", selector: gcv", ", loss: huber", ", loss: absolute")) {
    cover(paste0("fitter: backfitting", keys), some)
  }
  for (fitter in c("bruto", "best-subset", "single-index")) cover(paste("fitter:", fitter), some)
  for (keys in c("", ", selector: bic")) {
    cover(paste0("fitter: functional-coefficient, intercept: false", keys), varying)
  }
}

if (kit$wanted("lags")) {
  kit$heading("`bruto`, order 6", "false lags kept", "true lags dropped")
  models <- c("the default" = "", "`selector: bic`" = ", selector: bic", "`selector: gcv`" = ", selector: gcv")
  shares <- sapply(additive, simplify = "array", function(p) {
    sapply(run(panel(p), paste0("fitter: bruto, order: 6", models)), function(fit) {
      kept <- tapply(fit$terms$form != "dropped", fit$terms$term, mean)
      c(mean(kept[3:6]), 1 - mean(kept[1:2]))
    })
  })
  for (k in seq_along(models)) kit$line(names(models)[k], sprintf("%.1f%%", 100 * rowMeans(shares[, k, ])))
}
