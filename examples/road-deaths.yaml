# Car drivers killed each month in Great Britain, as counts per distance driven.
# The data stop a year early, so that the rest of the file gives the inputs of the forecast.
data: {file: data/road-deaths.csv, target: killed, known: [distance, law], to: 1983-12}
models:
  rate:
    fitter: linear
    family: [poisson, negative-binomial]
    offset: log(distance)
    order: 0 to 3
    terms: [law, trend(), "fourier(12, 2)"]
  curves:
    fitter: backfitting
    family: negative-binomial
    offset: log(distance)
    order: 1
    terms: [linear(law), trend(), {curve: season()}]
forecast: {horizon: 12}
backtest: {last: 10, horizon: 3, rank-by: crps}
