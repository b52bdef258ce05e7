# modelhost: validation my-plugin
# A sliding window: each tenth is forecast from the five tenths before it.


# The rows count from 0 to n - 1. Return pairs of the rows to fit and the rows to hold out.
# Further arguments with defaults are options that a study can set.
def splits(n: int, folds: int = 4) -> list:
    tenth = n // 10
    if tenth == 0:
        raise ValueError(f"it needs 10 rows, and has {n}")
    cuts = [n - fold * tenth for fold in range(1, folds + 1)]
    return [{"fit": range(cut - 5 * tenth, cut), "held": range(cut, cut + tenth)} for cut in cuts]
