# The river is far noisier in flood than in winter. A variance lets the intervals follow that.
version: 1
data:
  file: data/ice-river.csv
  target: flow_jok
  known: [prec, temp]
tests:
  - {use: mcleod-li, on: residuals}
models:
  additive:
    fitter: bruto
    terms: [flow_jok(-1 to -4), prec(0 to -3), temp(0 to -3)]
    variance: [constant, garch, smooth]
backtest: {start: 1974-01-01, rank-by: crps}
