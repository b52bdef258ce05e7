# A vector series, whose findings name their variable.
data: {file: ../../../../examples/data/ice-river.csv, target: [flow_jok, temp], from: 1974-01-01}
tests: [{use: keenan, order: 2}]
models:
  naive: {fitter: persistence}
  var: {fitter: linear, order: 2}
backtest: {last: 60, horizon: 2}
