version: 1
data:
  target: [a, b]
  simulate:
    length: 120
    equations: {a: "a(-1) + normal(0, 1)", b: "b(-1) + 0.5 * (a(-1) - b(-1)) + normal(0, 1)"}
models:
  vecm: {fitter: error-correction, order: 1}
  tvecm: {fitter: {use: error-correction, regimes: 2}, order: 1}
forecast: {horizon: 3}
