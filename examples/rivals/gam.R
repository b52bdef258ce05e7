# modelhost: fitter mgcv-gam
# mgcv's additive model, with a thin-plate spline of each term and smoothness by REML.
suppressPackageStartupMessages(library(mgcv))

fit <- function(x, y, k = 10L) {
  gam(reformulate(sprintf("s(%s, k = %d)", names(x), k), "y"), data = cbind(x, y = y), method = "REML")
}

predict <- function(model, x) predict.gam(model, x)

degrees_of_freedom <- function(model) sum(model$edf)
