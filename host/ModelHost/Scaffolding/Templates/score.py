# modelhost: score my-plugin
# Squared error, weighted more when the forecast is too low.
import numpy as np


# paths holds the simulated values of one step, in ascending order. Lower is better.
# Further arguments with defaults are options that a study can set.
def score(actual: float, paths: np.ndarray, cost: float = 2.0) -> float:
    error = actual - paths.mean()
    return cost * error**2 if error > 0 else error**2
