version: 1
data:
  target: y
  simulate:
    length: 120
    equations: {y: "0.5 * y(-1) + sqrt(0.5 + 0.4 * y(-1)^2) * normal(0, 1)"}
models:
  adjusted: {fitter: linear, order: 1}
  garch: {fitter: linear, order: 1, variance: garch}
  smooth: {fitter: backfitting, order: 1, variance: smooth, intervals: plug-in}
forecast: {horizon: 3, levels: [50], above: [0]}
