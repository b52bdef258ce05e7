data:
  target: y
  simulate: {length: 60, equations: {y: "1 + poisson(2 + 0.5 * y(-1))"}}
models:
  recent: {fitter: recent}
  neighbours: {fitter: neighbours, order: 2}
  neural: {fitter: neural, order: 2}
  counts: {fitter: backfitting, order: 1, family: negative-binomial}
  surface: {fitter: backfitting, terms: [{surface: ["y(-1)", "y(-2)"]}, {curve: trend(), period: 12}]}
  direct: {fitter: linear, order: 1, strategy: direct, transform: log}
  conformal: {fitter: linear, order: 1, intervals: conformal}
forecast: {horizon: 3}
