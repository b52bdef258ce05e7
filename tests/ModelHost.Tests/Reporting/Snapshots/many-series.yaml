# Many series, whose findings are counts and shares.
data:
  simulate:
    length: 120
    replicates: 10
    equations: {y: "0.7 * y(-1) - 1.4 * y(-1) * (y(-1) > 0) + normal(0, 1)"}
tests: [{use: [keenan, tar-f], order: 1}]
models:
  ar: {fitter: linear, order: 1 to 3}
  setar: {fitter: threshold, order: 1}
backtest: {last: 40}
