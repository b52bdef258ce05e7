# The terms that most series keep, and find nonlinear.
data:
  simulate: {length: 300, replicates: 4, equations: {y: "1.5 * sin(1.5 * y(-2)) + 0.5 * normal(0, 1)"}}
models:
  additive: {fitter: bruto, order: 2}
