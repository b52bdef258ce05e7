# Iterated against direct forecasts, for four kinds of model, when the lags are right and when they are wrong.
#
# Every model reads one lag. That is all that the process `right` needs, and iterating should then do at least as well.
# The process `wrong` also has a second lag, which no model sees. Iterating compounds that fault, while a direct
# model fits each step for itself. See the errors by `modelhost table DIR --by step` or `--by scenario`.
data:
  target: y
  simulate:
    length: 400
    replicates: 10
    processes:
      right: {y: "0.8 * y(-1) + normal(0, 1)"}
      wrong: {y: "1.4 * y(-1) - 0.8 * y(-2) + normal(0, 1)"}

models:
  linear: &shared {fitter: linear, order: 1, strategy: [iterated, direct], forecaster: {use: bootstrap, paths: 100}}
  additive: {<<: *shared, fitter: backfitting}
  neural: {<<: *shared, fitter: {use: neural, starts: 3}}
  neighbours: {<<: *shared, fitter: neighbours}

backtest: {last: 100, horizon: 4, every: 4, refit: never}
omit: [fitted, curves, saved-models]
