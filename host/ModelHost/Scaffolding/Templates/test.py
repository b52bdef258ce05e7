# modelhost: test my-plugin
# The turning-point test of independence.
import math

import numpy as np


# y holds the observed values in time order. The hypothesis may be left out.
# Further arguments with defaults are options that a study can set.
def test(y: np.ndarray) -> dict:
    n = len(y)
    if n < 20:
        raise ValueError(f"it needs 20 values, and the series has {n}")
    steps = np.diff(y)
    turns = np.sum(steps[1:] * steps[:-1] < 0)
    z = (turns - 2 * (n - 2) / 3) / math.sqrt((16 * n - 29) / 90)
    return {"statistic": z, "p_value": math.erfc(abs(z) / math.sqrt(2)), "hypothesis": "independence"}
