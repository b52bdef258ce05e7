data:
  target: y
  simulate: {length: 60, equations: {y: "5 + 0.5 * y(-1) + normal(0, 1)"}}
models:
  ar: {fitter: linear, order: 1, intervals: wide}
  theta: {fitter: theta}
  pool: {combine: [ar, theta], intervals: wide}
forecast: {horizon: 3}
