# The river's flow by mgcv and by a random forest, beside two built-in models, on the same terms and origins.
# It needs R with mgcv, and Python with scikit-learn.
version: 1
data:
  file: ../data/ice-river.csv
  target: flow_jok
  known: [prec, temp]
  transform: log
models:
  linear:
    fitter: linear
    terms: &terms [flow_jok(-1 to -4), prec, prec(-1), temp, temp(-1), temp(-3)]
    forecaster: &paths {use: bootstrap, paths: 200}
  additive: {fitter: backfitting, terms: *terms, forecaster: *paths}
  mgcv: {fitter: mgcv-gam, terms: *terms, forecaster: *paths}
  forest: {fitter: random-forest, terms: *terms, forecaster: *paths}
backtest: {start: 1974-01-01, horizon: 3}
