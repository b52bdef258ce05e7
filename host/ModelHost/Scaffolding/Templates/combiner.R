# modelhost: combiner my-plugin
# Weighs each member by the inverse of its rank in mean absolute error.

# errors has a column for each member, and a row for each held-out forecast. Return a weight for each column.
# Further arguments with defaults are options that a study can set.
weights <- function(errors, power = 1) {
  rank(colMeans(abs(errors)), ties.method = "min")^-power
}
