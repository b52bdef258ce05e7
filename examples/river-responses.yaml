# What a wet day does to an Icelandic river, in frost and in a thaw.
# A linear model has one answer. In the threshold model it depends on the temperature.
version: 1
data:
  file: data/ice-river.csv
  target: flow_jok
  known: [prec, temp]
models:
  linear:
    fitter: linear
    terms: &terms [flow_jok(-1 to -3), prec(0 to -2), temp(0 to -1), "fourier(365.25, 1)"]
  regimes:
    fitter: {use: threshold, by: temp}
    terms: *terms
impulse:
  shock: [prec, flow_jok]
  size: 2
  horizon: 10
  states: {frost: temp <= 0, thaw: temp > 0}
