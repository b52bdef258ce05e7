# modelhost: transform my-plugin
# The inverse hyperbolic sine: like a log, but it takes zeros and negative values.
import numpy as np


# Map each value by itself, without regard to the others.
# Further arguments with defaults are options that a study can set.
def forward(y: np.ndarray, scale: float = 1.0) -> np.ndarray:
    return np.arcsinh(y / scale)


# A forecast's path may take any value, even one that forward never gives.
def inverse(z: np.ndarray, scale: float) -> np.ndarray:
    return scale * np.sinh(z)
