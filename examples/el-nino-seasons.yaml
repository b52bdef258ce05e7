# Sea temperature off Peru, with its yearly cycle as twelve levels or as two waves.
# The terms come from the dates, so the file needs no columns for them and no future rows.
version: 1
data: {file: data/nino12-sst.csv}
models:
  months: {fitter: linear, order: 2, terms: [trend(), season()]}
  waves: {fitter: linear, order: 2, terms: [trend(), "fourier(12, 2)"]}
  persistence-by-month: {fitter: linear, terms: [season(), season() * sst(-1)]}
forecast: {horizon: 12}
backtest: {last: 60, horizon: 6}
