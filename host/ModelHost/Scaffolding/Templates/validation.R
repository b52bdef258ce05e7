# modelhost: validation my-plugin
# A sliding window: each tenth is forecast from the five tenths before it.

# The rows count from 1 to n. Return pairs of the rows to fit and the rows to hold out.
# Further arguments with defaults are options that a study can set.
splits <- function(n, folds = 4L) {
  tenth <- n %/% 10
  if (tenth == 0) stop("it needs 10 rows, and has ", n)
  cuts <- n - seq_len(folds) * tenth
  lapply(cuts, function(cut) list(fit = (cut - 5 * tenth + 1):cut, held = cut + seq_len(tenth)))
}
