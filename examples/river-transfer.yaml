# A linear transfer function for the river, against an additive model of the same inputs.
version: 1
data: {file: data/ice-river.csv, target: flow_jok, known: [prec, temp]}
models:
  transfer:
    fitter: {use: arima, ar: 4, ma-lags: [7], differences: 0}
    terms: [prec(0 to -1), temp(0 to -8)]
  additive:
    fitter: backfitting
    terms: [flow_jok(-1 to -2), prec(0 to -1), temp(0 to -1), temp(-3)]
backtest: {start: 1974-01-01, horizon: 12}
