# modelhost: fitter my-plugin
# Ridge regression on the standardised terms.

# x is a data frame with the columns x1, x2, ..., one for each of the model's terms. Return any object.
# Further arguments with defaults are options that a study can set.
fit <- function(x, y, penalty = 1) {
  centre <- colMeans(x)
  spread <- vapply(x, sd, 0)
  spread[spread == 0] <- 1
  z <- scale(x, centre, spread)
  slopes <- solve(crossprod(z) + diag(penalty, ncol(z)), crossprod(z, y - mean(y))) / spread
  list(intercept = mean(y) - sum(centre * slopes), slopes = slopes)
}

# x has the same columns, and a row for each history. Return the mean of the next value for each.
predict <- function(model, x) {
  model$intercept + as.matrix(x) %*% model$slopes
}

# This is optional. It may also give the `order`, the columns that were `kept`, and `tuning` values.
describe <- function(model) list(coefficients = c(model$intercept, model$slopes))
