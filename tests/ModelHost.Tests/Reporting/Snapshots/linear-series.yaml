# A linear series, whose findings are hedged.
data:
  simulate: {length: 200, equations: {y: "0.6 * y(-1) + normal(0, 1)"}}
tests: [{use: [keenan, tar-f], order: 1}]
models:
  ar: {fitter: linear, order: 1}
  setar: {fitter: threshold, order: 1}
backtest: {last: 40}
