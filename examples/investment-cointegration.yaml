# Do US investment and consumption keep to a long-run relation, and does the pull back to it depend on the gap?
version: 1
data: {file: data/us-macro.csv, target: [investment, consumption], transform: log}
models:
  differences: {fitter: linear, order: 1, transform: [log, diff]}
  linear: {fitter: error-correction, order: 1}
  threshold: {fitter: {use: error-correction, regimes: 2}, order: 1}
forecast: {horizon: 8}
backtest: {last: 40, horizon: 4}
