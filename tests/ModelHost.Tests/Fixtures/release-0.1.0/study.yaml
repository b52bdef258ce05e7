# The plugins here were written for release 0.1.0, and binary/ holds what source/ compiled to against its package.
# project/ is what its `new --project` wrote, with that package, and program/ is the example in its manual.
# Never edit or rebuild any of them.
version: 1
data:
  target: y
  simulate:
    length: 200
    equations:
      y: 2 * sin(1.5 * y(-1)) + normal(0, 0.5)
tests: [old-test]
models:
  line: {fitter: linear, order: 1, selector: old-selector, forecaster: old-forecaster}
  own: {fitter: old-fitter, smoother: old-polynomial, selector: old-selector, forecaster: old-forecaster, order: 1}
  additive:
    fitter: [backfitting, bruto, single-index]
    smoother: [old-smoother, old-median, old-polynomial, old-basis]
    selector: old-selector
    order: 2
forecast: {horizon: 2}
