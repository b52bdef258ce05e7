# One series: a backtest's winner, its lead, its regimes and its residuals.
data: {file: ../../../../examples/data/lynx.csv, target: lynx, transform: log10}
tests:
  - {use: tar-f, order: 2, delay: 1 to 3}
  - {use: [ljung-box, mcleod-li], on: residuals}
models:
  linear: {fitter: linear, order: 2}
  setar: {fitter: threshold, order: 2}
  naive: {fitter: persistence}
backtest: {last: 30, horizon: 3}
