# Warmth raises the river most while there is snow to melt, so its effect depends on the time of year.
# The test `surface` confirms that, though the surface forecasts 1974 no better than the curves do.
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
