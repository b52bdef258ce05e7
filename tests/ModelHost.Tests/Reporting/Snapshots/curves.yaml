# The shape of a fitted curve.
data:
  simulate: {length: 400, equations: {y: "1.5 * sin(1.5 * y(-2)) + 0.5 * normal(0, 1)"}}
models:
  additive: {fitter: backfitting, terms: [y(-2)]}
