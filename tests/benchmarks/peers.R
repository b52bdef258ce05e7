# The R side of the speed benchmark. speed.R starts this afresh for each measurement:
#   Rscript peers.R NAME DATA.csv [SIZE]
# It prints the seconds of the work itself, without start-up or reading, and the residual variance.

arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[2])

lagged <- function(y, order) {
  setNames(as.data.frame(embed(y, order + 1)), c("y", paste0("lag", seq_len(order))))
}

additive_formula <- function(order) reformulate(sprintf("s(lag%d)", seq_len(order)), "y")

timed <- function(work) {
  started <- Sys.time()
  force(work)
  list(value = work, seconds = as.numeric(Sys.time() - started, units = "secs"))
}

# ACE standardises the response, so the sum of its transforms is scaled back by a regression.
ace_variance <- function(x, y) mean(lm.fit(cbind(1, rowSums(acepack::ace(x, y, lin = 0)$tx)), y)$residuals^2)

bootstrap_paths <- function(fit, y, order, paths, steps) {
  state <- matrix(rev(tail(y, order)), paths, order, byrow = TRUE, dimnames = list(NULL, paste0("lag", 1:order)))
  shocks <- residuals(fit)
  sapply(seq_len(steps), function(step) {
    following <- predict(fit, as.data.frame(state)) + sample(shocks, paths, replace = TRUE)
    state[] <<- cbind(following, state[, -order])
    quantile(following, c(0.025, 0.1, 0.5, 0.9, 0.975))
  })
}

peers <- list(
  additive = function() {
    library(mgcv)
    rows <- lagged(data$y, 5)
    run <- timed(bam(additive_formula(5), data = rows, discrete = TRUE, nthreads = 2))
    c(run$seconds, mean((rows$y - fitted(run$value))^2))
  },
  poisson = function() {
    library(mgcv)
    run <- timed(bam(y ~ s(a) + s(b) + s(c), family = poisson, data = data, discrete = TRUE, nthreads = 2))
    c(run$seconds, mean((data$y - fitted(run$value))^2))
  },
  surface = function() {
    library(mgcv)
    run <- timed(bam(y ~ te(a, b) + s(c), data = data, discrete = TRUE, nthreads = 2))
    c(run$seconds, mean((data$y - fitted(run$value))^2))
  },
  bruto = function() {
    library(mda)
    rows <- lagged(data$y, 5)
    x <- as.matrix(rows[-1])
    run <- timed(bruto(x, rows$y))
    c(run$seconds, mean((rows$y - run$value$fitted.values)^2))
  },
  ace = function() {
    library(acepack)
    rows <- lagged(data$y, 5)
    x <- as.matrix(rows[-1])
    c(timed(ace(x, rows$y, lin = 0))$seconds, ace_variance(x, rows$y))
  },
  subsets = function() {
    library(acepack)
    flow <- embed(data$flow_jok, 5)
    x <- cbind(flow[, 2:5], embed(data$prec, 5)[, 1:4], embed(data$temp, 5))
    subsets <- lapply(1:8191, function(bits) which(bitwAnd(bits, 2^(0:12)) > 0))
    run <- timed(sapply(subsets, function(terms) ace(x[, terms, drop = FALSE], flow[, 1], lin = 0)$rsq))
    # The quality is that of the best subset of the size that ModelHost chose.
    run$value[lengths(subsets) != as.integer(arguments[3])] <- -Inf
    c(run$seconds, ace_variance(x[, subsets[[which.max(run$value)]], drop = FALSE], flow[, 1]))
  },
  index = function() {
    library(mgcv)
    rows <- embed(as.matrix(data[c("y1", "y2", "y3")]), 3)
    component <- function(i) {
      y <- rows[, i]
      variance <- function(gamma) {
        u <- rows[, 4:6] %*% c(1, gamma[1:2])
        v <- rows[, 7:9] %*% c(1, gamma[3:4])
        mean(residuals(gam(y ~ s(u) + s(v)))^2)
      }
      linear <- coef(lm(y ~ rows[, 4:9]))[-1]
      nlm(variance, c(linear[2:3] / linear[1], linear[5:6] / linear[4]))$minimum
    }
    run <- timed(sapply(1:3, component))
    c(run$seconds, mean(run$value))
  },
  paths = function() {
    library(mgcv)
    fit <- gam(additive_formula(5), data = lagged(data$y, 5))
    c(timed(bootstrap_paths(fit, data$y, 5, paths = 2000, steps = 12))$seconds, mean(residuals(fit)^2))
  },
  lynx = function() {
    library(mgcv)
    y <- log10(data$lynx)
    rows <- lagged(y, 2)
    fits <- list(lm(y ~ lag1 + lag2, rows), gam(additive_formula(2), data = rows))
    pdf(tempfile())
    for (fit in fits) {
      fan <- 10^bootstrap_paths(fit, y, 2, paths = 2000, steps = 10)
      write.csv(fan, tempfile())
      matplot(t(fan), type = "l")
      acf(residuals(fit))
    }
    plot(fits[[2]], residuals = TRUE)
    dev.off()
    c(NA, mean(sapply(fits, function(fit) mean(residuals(fit)^2))))
  },
  threshold = function() {
    rows <- lagged(data$y, 5)
    c(timed(for (i in 1:3) lm(y ~ ., rows))$seconds, NA)
  },
  bds = function() {
    library(tseries)
    c(timed(bds.test(data$y, m = 3, eps = sd(data$y)))$seconds, NA)
  }
)

set.seed(1)
cat(suppressMessages(peers[[arguments[1]]]()), "\n")
