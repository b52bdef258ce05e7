# modelhost: combiner my-plugin
# Weighs each member by the inverse of its rank in mean absolute error.
import numpy as np


# errors has a column for each member, and a row for each held-out forecast. Return a weight for each column.
# Further arguments with defaults are options that a study can set.
def weights(errors: np.ndarray, power: float = 1.0) -> np.ndarray:
    sizes = np.abs(errors).mean(axis=0)
    ranks = np.array([1 + np.sum(sizes < size) for size in sizes])
    return ranks**-power
