# Simulation 1 of Li and Genton (2009): the choice of order, and their Tables 1 and 2.
# `modelhost table results/single-index-1 --measure bias` gives the bias of each weight. Try `coverage` and `order` too,
# and see docs/single-index.md.
version: 1
seed: 1
data:
  target: [y1, y2, y3]
  simulate:
    length: 500
    burn-in: 200
    replicates: 200
    equations:
      # The indexes: one per target at lag 1, and a shared one at lag 2.
      u1: (2*y1(-1) + y2(-1) + y3(-1)) / sqrt(6)
      u2: (y1(-1) + 2*y2(-1) + y3(-1)) / sqrt(6)
      u3: (y1(-1) + y2(-1) + 2*y3(-1)) / sqrt(6)
      v: (y1(-2) + y2(-2) + y3(-2)) / sqrt(3)
      # The first link of y1 is symmetric. The second links of y2 and y3 are straight.
      y1: -0.4 * (3 - u1^2) / (1 + u1^2) + 0.6 * (3 - (v - 0.5)^3) / (1 + (v - 0.5)^4) + uniform(-1, 1)
      y2: (0.4 - 2 * exp(-u2^2 / 2)) * u2 + 0.3 * v + uniform(-1, 1)
      y3: (0.4 - 2 * cos(4 * u3) * exp(-u3^2)) * u3 + 0.25 * v + uniform(-1, 1)
    truth:   # the weights of the indexes
      y1: {y1(-1): 2 / sqrt(6), y2(-1): 1 / sqrt(6), y3(-1): 1 / sqrt(6)}
      y2: {y1(-1): 1 / sqrt(6), y2(-1): 2 / sqrt(6), y3(-1): 1 / sqrt(6)}
      y3: {y1(-1): 1 / sqrt(6), y2(-1): 1 / sqrt(6), y3(-1): 2 / sqrt(6)}
      y1(-2): 1 / sqrt(3)
      y2(-2): 1 / sqrt(3)
      y3(-2): 1 / sqrt(3)
models:
  siavar: {fitter: single-index, order: 1 to 4, selector: bic}
