# modelhost: test my-plugin
# The turning-point test of independence.

# y holds the observed values in time order. The hypothesis may be left out.
# Further arguments with defaults are options that a study can set.
test <- function(y) {
  n <- length(y)
  if (n < 20) stop("it needs 20 values, and the series has ", n)
  steps <- diff(y)
  turns <- sum(steps[-1] * steps[-length(steps)] < 0)
  z <- (turns - 2 * (n - 2) / 3) / sqrt((16 * n - 29) / 90)
  list(statistic = z, p_value = 2 * pnorm(-abs(z)), hypothesis = "independence")
}
