# A model that fails, a test that cannot run, and too few origins to compare.
data:
  simulate: {length: 60, equations: {y: "0.5 * y(-1) + normal(0, 1)"}}
tests: [{use: ori-f, order: 20}]
models:
  naive: {fitter: persistence}
  ar: {fitter: linear, order: 1}
  logs: {fitter: linear, terms: [log(y(-1))]}
backtest: {last: 3}
