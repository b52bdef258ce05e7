# modelhost: transform my-plugin
# The inverse hyperbolic sine: like a log, but it takes zeros and negative values.

# Map each value by itself, without regard to the others.
# Further arguments with defaults are options that a study can set.
forward <- function(y, scale = 1) asinh(y / scale)

# A forecast's path may take any value, even one that forward never gives.
inverse <- function(z, scale) scale * sinh(z)
