# Warmth raises the river only while there is snow to melt, and so by more in some months than in others.
data: {file: data/ice-river.csv, target: flow_jok, known: [prec, temp], transform: log}
models:
  curves:
    fitter: backfitting
    terms: [flow_jok(-1 to -3), prec, temp, "mean(temp(-1 to -3))"]
  surface:
    fitter: backfitting
    terms:
      - flow_jok(-1 to -3)
      - prec
      - mean(temp(-1 to -3))
      - {surface: [trend(), temp], period: [365.25, none], name: melt}
backtest: {start: 1974-01-01, horizon: 3}
