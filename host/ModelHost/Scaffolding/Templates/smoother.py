# modelhost: smoother my-plugin
# A weighted mean of the nearest points.
import numpy as np


# x is ascending and may have ties, and the weights are positive. Smoothness runs from 0 (rough) to 1.
# Return one value for each x. Further arguments with defaults are options that a study can set.
def smooth(x: np.ndarray, y: np.ndarray, weights: np.ndarray, smoothness: float, widest: float = 0.4) -> np.ndarray:
    reach = 1 + int(len(x) * (0.03 + widest * smoothness**2))
    triangle = reach + 1 - np.abs(np.arange(-reach, reach + 1))
    sums = np.convolve(weights * y, triangle) / np.convolve(weights, triangle)
    return sums[reach:reach + len(x)]
