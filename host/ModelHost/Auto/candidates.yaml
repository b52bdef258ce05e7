# What `modelhost auto` tries. The host knows these plugins by no other means, and fills in each $word from the data:
#
#   $lags         the length of the season, or a list of those that the series have
#   $short-period the same, but 1 if the series differ in it, or it is too long to give each row of it a state
#   $seasonal     the seasonal orders to try, which are none where $short-period is 1
#   $order        the highest order of a linear autoregression, and $few-lags that of a nonlinear one
#   $filter       the highest order of the autoregression whose residuals are tested
#   $paths        the paths of each forecast
#
# These are transforms, each of which a series takes only if it calls for it:
#
#   $log, $root   logs, or square roots, for a series whose noise grows with its level
#   $cycles       the removal of each long cycle of the calendar, such as a year of days
#   $deseason     the removal of the season's means; $deseason-long, only where $short-period is 1
#   $ratios       the same for a season that is a factor on the level
#
# And these are terms:
#
#   $inputs       the known inputs, and $earlier-inputs their values one row before
#   $fourier      Fourier terms for each long cycle, and $waves those for the season too
#   $season       a dummy for each season, and $cyclic one curve through them
#   $season-lags  the target a season back, and a row before that
#   $last-two     the target's last two values as lines, and $lag-surface one surface of them
#   $pair         a surface of the first two inputs that are measurements, and the other inputs beside it
transform: [clean, auto-floor, $log, $cycles, $deseason, auto-diff]

# The keys that all models share.
shared: "forecaster: {use: bootstrap, paths: $paths}"

# A test's terms multiply with its order, and its power drains away. The robust forms, on which the verdict rests, add
# whatever further linear lags the series needs.
tests:
  - test: "{use: [ori-f, aug-f], order: 1 to 3}"
    least-rows: 20
  - test: "{use: [tar-f, new-f], order: 1 to 3, delay: [1, 2, 3]}"
    least-rows: 30
  - test: "{use: mcleod-li, filter: 1 to $filter}"
    least-rows: 20
  - test: "{use: bds, filter: 1 to $filter}"
    least-rows: 30
    most-rows: 50000

models:
  - name: last-value
    role: naive
    about: the last value
    keys: "fitter: persistence"
    transform: [clean, auto-floor]

  - name: last-season
    role: naive
    about: the value of the last season
    keys: "fitter: {use: persistence, lag: $lags}"
    transform: [clean, auto-floor]
    needs: season

  - name: theta
    role: favoured
    about: the theta method
    keys: "fitter: theta"
    transform: [clean, auto-floor, $cycles, $ratios]

  - name: damped
    role: favoured
    about: exponential smoothing with a trend that dies away
    keys: "fitter: {use: exponential-smoothing, trend: damped}"
    transform: [clean, auto-floor, $cycles, $ratios]

  - name: arima
    role: favoured
    about: ARIMA, which chooses its own differences
    keys: &arima >-
      fitter: {use: arima, period: $short-period, seasonal-ar: $seasonal, seasonal-ma: $seasonal}, selector: aicc
    transform: [clean, auto-floor, $root, $cycles, $deseason-long]

  # Logs carry growth on for ever, and square roots too little, so a long series is offered both.
  - name: arima-log
    role: favoured
    about: the same, with logs in place of square roots
    keys: *arima
    transform: [clean, auto-floor, $log, $cycles, $deseason-long]
    least-rows: 60

  - name: ets
    role: favoured
    about: exponential smoothing
    keys: "fitter: {use: exponential-smoothing, period: $short-period}, selector: aicc"
    transform: [clean, auto-floor, $log, $cycles, $deseason-long]

  - name: ar
    about: a linear autoregression
    keys: &autoregression "fitter: linear, order: 1 to $order, rows-per-lag: 6, selector: aicc"
    transform: [clean, auto-floor, $root, $cycles, $deseason]

  - name: ar-diff
    about: a linear autoregression of the changes
    keys: *autoregression
    transform: [clean, auto-floor, $root, $cycles, $deseason, diff]
    needs: regular

  - name: ar-seasonal-diff
    about: a linear autoregression of the changes over a season
    keys: *autoregression
    transform: [clean, auto-floor, $root, "{use: diff, lag: $lags}"]
    needs: [one-season, regular]

  - name: ar-fourier
    about: a linear autoregression with Fourier terms
    keys: *autoregression
    terms: [$fourier, $season]
    transform: [clean, auto-floor, $root]
    needs: cycle

  - name: arimax
    role: favoured
    about: a regression on the inputs, with ARIMA errors
    keys: *arima
    terms: [$inputs, $fourier]
    transform: [clean, auto-floor, $root, $deseason-long]
    needs: inputs

  - name: arx
    about: a linear autoregression with the inputs
    keys: *autoregression
    terms: [$inputs, $earlier-inputs, $fourier, $season]
    transform: [clean, auto-floor, $root]
    needs: inputs

  - name: recent
    role: favoured
    about: the distribution of the latest values
    keys: "fitter: {use: recent, window: [12, 18, 24]}, intervals: plug-in"
    transform: [clean]
    needs: zeros

  - name: counts
    about: a negative binomial autoregression
    keys: &counts "fitter: linear, family: negative-binomial, order: 0 to 4, selector: aicc"
    terms: [$inputs]
    needs: counts

  - name: counts-fourier
    about: the same, with Fourier terms
    keys: *counts
    terms: [$inputs, $waves]
    least-rows: 60
    needs: [counts, waves]

  - name: additive
    role: doubted
    about: a sum of curves of the lags
    keys: "fitter: bruto, order: $few-lags, rows-per-lag: 20"
    terms: [$inputs, $season-lags]
    transform: &stationary [clean, auto-floor, $log, $cycles, $deseason, auto-diff]
    least-rows: 60

  - name: additive-inputs
    role: doubted
    about: a sum of curves of the inputs, the season and the last few values
    keys: "fitter: bruto, order: 3, rows-per-lag: 20"
    terms: [$inputs, $earlier-inputs, $fourier, $cyclic]
    transform: [clean, auto-floor, $root]
    least-rows: 60
    needs: inputs

  - name: surface
    role: doubted
    about: a surface of the last two values
    keys: "fitter: backfitting"
    terms: [$lag-surface, $inputs]
    transform: &levels [clean, auto-floor, $log, $cycles, $deseason]
    least-rows: 100
    needs: one-target

  - name: surface-inputs
    role: doubted
    about: a surface of two inputs
    keys: "fitter: backfitting"
    terms: [$pair, $last-two, $fourier, $cyclic]
    transform: [clean, auto-floor, $root]
    least-rows: 100
    needs: [one-target, pair]

  - name: threshold
    role: doubted
    about: two linear regimes
    keys: &threshold "fitter: {use: threshold, replicates: 0}, order: 1 to $few-lags, rows-per-lag: 20"
    transform: *levels
    least-rows: 60

  - name: threshold-diff
    role: doubted
    about: two linear regimes of the changes
    keys: *threshold
    transform: [clean, auto-floor, $log, $cycles, $deseason, diff]
    least-rows: 60
    needs: regular

  - name: single-index
    role: doubted
    about: curves of weighted sums of the targets
    keys: "fitter: single-index, order: 1 to 2"
    transform: *stationary
    least-rows: 130
    needs: several-targets

  - name: garch
    role: variance
    about: a linear autoregression whose variance changes
    keys: "fitter: linear, order: 1 to $order, rows-per-lag: 6, variance: garch"
    transform: *stationary
    least-rows: 200
