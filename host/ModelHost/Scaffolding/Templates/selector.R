# modelhost: selector my-plugin
# Hannan and Quinn's criterion.

# A fit of n rows has this residual sum of squares and degrees of freedom. Lower is better, and infinity rules it out.
# Further arguments with defaults are options that a study can set.
criterion <- function(n, rss, df, cost = 2) {
  if (n < 3 || df >= n) Inf else n * log(rss / n) + cost * df * log(log(n))
}
