# modelhost: score my-plugin
# Squared error, weighted more when the forecast is too low.

# paths holds the simulated values of one step, in ascending order. Lower is better.
# Further arguments with defaults are options that a study can set.
score <- function(actual, paths, cost = 2) {
  error <- actual - mean(paths)
  if (error > 0) cost * error^2 else error^2
}
