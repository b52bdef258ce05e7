# Does the growth of US output switch between hidden regimes? Its variance fell in the mid-1980s.
version: 1
data: {file: data/us-macro.csv, target: gdp, transform: [log, diff]}
models:
  linear: {fitter: linear, order: 1}
  switching: {fitter: markov-switching, order: 1}
forecast: {horizon: 8}
backtest: {last: 40, horizon: 4}
