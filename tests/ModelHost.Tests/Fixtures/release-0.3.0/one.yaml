version: 1
data:
  target: y
  known: [x, kind]
  simulate:
    length: 120
    equations:
      t: t(-1) + 1
      x: normal(0, 1)
      kind: floor(uniform(0, 3))
      s: bernoulli(0.1 + 0.8 * s(-1))
      y: exp(2 + 0.002 * t + 0.3 * sin(pi/2 * t) + 0.2 * s + 0.05 * (x + kind) + normal(0, 0.05))
models:
  theta: {fitter: theta, transform: {use: deseason, period: 4, multiplicative: true}, intervals: wide}
  markov: {fitter: markov-switching, order: 1, transform: [sqrt, {use: deseason, period: 4}]}
  arimax: {fitter: {use: arima, ar-lags: [1, 4], ma: 0, differences: 0}, terms: [x, "fourier(4, 1)"]}
  calendar: {fitter: linear, terms: [trend(), season(4), factor(kind)], transform: log}
  automatic: {fitter: linear, order: 1, transform: [clean, auto-scale, {use: auto-cycle, period: 4}, auto-diff]}
forecast: {horizon: 3}
