# Which of five lags matter? Chen and Tsay's Example 1, where the answer is lags 2 and 3, at two lengths.
# `modelhost table results/sine-lags --measure exact_terms` gives how often each model finds just those, and
# `--measure kept` how often it keeps each lag.
version: 1
seed: 1
data:
  target: y
  simulate:
    length: [100, 300]
    burn-in: 200
    replicates: 100
    equations:
      y: 1.5 * sin(pi/2 * y(-2)) - sin(pi/2 * y(-3)) + normal(0, 1)
models:
  bruto: {fitter: bruto, smoother: [pspline, kernel, supersmoother], order: 5}
  subset: {fitter: best-subset, smoother: supersmoother, order: 5}
omit: [fitted, saved-models]
