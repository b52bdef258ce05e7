version: 1
data:
  target: y
  known: [x]
  simulate:
    length: 120
    equations:
      t: t(-1) + 1
      x: normal(0, 1)
      z: 0.6 * z(-1) - 0.4 * tanh(z(-2)) + 0.03 * exponential(1)
      y: exp(2 + 0.004 * t + 0.3 * sin(pi/2 * t) + z + 0.02 * x)
models:
  naive: {fitter: persistence}
  seasonal-naive: {fitter: {use: persistence, lag: 4}, transform: log}
  huber: {fitter: linear, order: 4, loss: huber}
  absolute: {fitter: backfitting, terms: [y(-4), x], loss: absolute}
  no-intercept: {fitter: linear, order: 1, intercept: false, transform: diff}
  box-cox: {fitter: linear, order: 2, transform: [box-cox, {use: diff, lag: 4}, standardize]}
  root: {fitter: bruto, order: 4, transform: [{use: sqrt, shift: 1}], variance: garch}
  ratios: {fitter: theta, transform: [clean, {use: deseason, period: 4, multiplicative: true}]}
  automatic:
    fitter: linear
    order: 1 to 3
    transform: [clean, auto-scale, {use: auto-deseason, period: 4}, {use: auto-cycle, period: 12.5}, auto-diff]
    intervals: wide
  path: {fitter: linear, order: 4, forecaster: skeleton}
  equal: {combine: [huber, box-cox, path]}
  weighted: {combine: [naive, box-cox, ratios], weights: errors, drop-runaways: true}
  rehearsed: {combine: [naive, box-cox, ratios, root], rehearse: 3, favour: [ratios], doubt: [root], variance-of: root}
forecast: {horizon: 3, levels: [50], above: [10]}
