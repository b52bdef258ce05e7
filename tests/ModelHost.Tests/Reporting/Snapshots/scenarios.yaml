data:
  target: y
  simulate:
    length: [60, 120]
    replicates: 12
    processes:
      line: {y: "0.5 * y(-1) + normal(0, 1)"}
      sine: {y: "1.5 * sin(pi/2 * y(-1)) + normal(0, 0.5)"}
models:
  ar: {fitter: linear, order: 1}
  curve: {fitter: backfitting, order: 1}
