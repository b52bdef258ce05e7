# modelhost: smoother my-plugin
# A weighted mean of the nearest points.

# x is ascending and may have ties, and the weights are positive. Smoothness runs from 0 (rough) to 1.
# Return one value for each x. Further arguments with defaults are options that a study can set.
smooth <- function(x, y, weights, smoothness, widest = 0.4) {
  reach <- 1 + floor(length(x) * (0.03 + widest * smoothness^2))
  triangle <- c(seq_len(reach), reach + 1, rev(seq_len(reach)))
  padding <- numeric(reach)
  window_sums <- function(values) stats::filter(c(padding, values, padding), triangle)[reach + seq_along(x)]
  window_sums(weights * y) / window_sums(weights)
}
