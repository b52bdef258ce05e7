# Which built-in smoother suits which truth? A smooth curve, a rough one and a jump, at three lengths.
# After the run, `modelhost table results/smoothers` prints their errors against the truth.
version: 1
seed: 1
data:
  target: y
  simulate:
    length: [100, 300, 1000]
    replicates: 100
    parameters: {s: 0.5}
    processes:
      smooth: {y: "1.5 * sin(pi/2 * y(-1)) + normal(0, s)"}
      rough: {y: "(0.4 - 2 * cos(6 * y(-1)) * exp(-y(-1)^2)) * y(-1) + normal(0, s)"}
      jumping: {y: "0.5 * y(-1) - sign(y(-1)) + normal(0, s)"}
models:
  additive: {fitter: backfitting, order: 1, smoother: [pspline, kernel, local-linear, supersmoother]}
omit: [fitted, curves, saved-models]
