# What `modelhost auto` tries. The host knows these plugins by no other means, and fills in each $word from the data:
#
#   $period       the season's length, or 1 if there is none
#   $short-period the same, but 1 for a season too long to give each row of it a state
#   $order        the highest order of a linear autoregression
#   $few-lags     the highest order of a nonlinear one
#
# These are transforms, or nothing where the data do not call for them:
#
#   $scale        each of `scales` in turn, if the noise grows with the level
#   $deseason     the removal of the season's means; $deseason-long, only of a long season's
#   $diff         the difference of a series that has no level to return to
#
# Logs extrapolate growth for ever, and square roots too little, so the pool holds both.
transform: [$scale, $deseason, $diff]

# A test's terms multiply with its order, and its power drains away. The robust forms, on which the verdict rests, add
# whatever further linear lags the series needs.
tests:
  - test: "{use: [ori-f, aug-f], order: 1 to 3}"
  - test: "{use: [tar-f, new-f], order: 1 to 3, delay: [1, 2, 3]}"
  - test: "{use: mcleod-li, filter: 1 to $order}"
  - test: "{use: bds, filter: 1 to $order}"
    most-rows: 50000

models:
  - name: naive
    role: baseline
    about: the last value, or that of the last season
    keys: "fitter: {use: persistence, lag: $period}"

  - name: arima
    role: anchor
    about: ARIMA, which chooses its own differences
    keys: "fitter: {use: arima, period: $short-period}, selector: aicc"
    transform: [$scale, $deseason-long]
    scales: [sqrt, log]

  - name: ets
    role: linear
    about: exponential smoothing
    keys: "fitter: {use: exponential-smoothing, period: $short-period}, selector: aicc"
    transform: [$scale, $deseason-long]
    scales: [sqrt, log]

  - name: ar
    role: linear
    about: a linear autoregression
    keys: &autoregression "fitter: linear, order: 1 to $order, selector: aicc"
    transform: [$scale, $deseason]
    scales: sqrt

  - name: ar-diff
    role: linear
    about: a linear autoregression of the changes
    keys: *autoregression
    transform: [$scale, $deseason, diff]
    scales: sqrt

  - name: ar-seasonal-diff
    role: linear
    about: a linear autoregression of the changes over a season
    keys: *autoregression
    transform: [$scale, "{use: diff, lag: $period}"]
    scales: sqrt
    least-period: 2

  - name: additive
    role: nonlinear
    about: a sum of curves of the lags
    keys: "fitter: bruto, order: $few-lags"
    transform: [$scale, $deseason, $diff]
    scales: log
    least-rows: 50

  - name: threshold
    role: nonlinear
    about: two linear regimes
    keys: "fitter: threshold, order: 1 to $few-lags"
    transform: [$scale, $deseason, $diff]
    scales: log
    least-rows: 50

  - name: single-index
    role: nonlinear
    about: curves of weighted sums of the targets
    keys: "fitter: single-index, order: 1 to 2"
    transform: [$scale, $deseason, $diff]
    scales: log
    least-rows: 100
    least-targets: 2
