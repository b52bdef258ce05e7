# Simulation 2 of Li and Genton (2009): a persistent series, where the nonlinear model wins far ahead too.
# Each series is fitted on 500 rows and forecast over the next 60. `modelhost table results/single-index-2` gives
# the scores, and `--measure mean_error` the errors against the true mean. See docs/single-index.md.
version: 1
seed: 1
data:
  target: [y1, y2, y3]
  simulate:
    length: 560
    burn-in: 200
    replicates: 30
    equations:
      # Lag 1 is linear. These are the indexes of lag 2.
      v1: 0.86*y1(-2) + 0.50*y2(-2) - 0.13*y3(-2)
      v2: 0.78*y1(-2) + 0.55*y2(-2) + 0.29*y3(-2)
      v3: 0.77*y1(-2) - 0.31*y2(-2) + 0.55*y3(-2)
      y1: 0.95*y1(-1) + 0.18*y2(-1) - 0.5*(v1 + 1)*(v1 < -1) - 0.5*(v1 - 1)*(v1 > 1) + normal(0, sqrt(0.03))
      y2: 0.95*y2(-1) + 0.06*y3(-1) - 1.5*v2 / (1 + 0.5*v2^2) + normal(0, sqrt(0.04))
      y3: -0.10*y2(-1) + 0.95*y3(-1) - (0.4 - exp(-v3^2 / 2))*v3 + normal(0, sqrt(0.05))
models:
  siavar: {fitter: single-index, order: 2, forecaster: {use: bootstrap, paths: 500}}
  var: {fitter: linear, order: 2, forecaster: skeleton}
  persistence: {fitter: persistence, forecaster: skeleton}
backtest: {last: 60, horizon: 12, refit: never, baseline: var}
