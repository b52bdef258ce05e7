# modelhost: selector my-plugin
# Hannan and Quinn's criterion.
import math


# A fit of n rows has this residual sum of squares and degrees of freedom. Lower is better, and infinity rules it out.
# Further arguments with defaults are options that a study can set.
def criterion(n: int, rss: float, df: float, cost: float = 2.0) -> float:
    if n < 3 or df >= n:
        return math.inf
    return n * math.log(rss / n) + cost * df * math.log(math.log(n)) if rss > 0 else -math.inf
