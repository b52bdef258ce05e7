# No backtest: tests of several hypotheses, and a ranking by fit.
data: {file: ../../../../examples/data/sunspots.csv, target: sunspots, to: 1979}
tests:
  - {use: [keenan, ori-f], order: 11}
  - {use: tar-f, order: 11, delay: 1 to 3}
  - {use: bds, order: 2, filter: 11}
models:
  ar: {fitter: linear, order: 9}
  lstar: {fitter: smooth-transition, order: 2}
