# The size and power of each test: the linear row of Table 1 in Tsay (1991), and the first rows of his Tables 2 and 4.
# `modelhost table results/test-size` prints how often each rejects at the 5% level.
version: 1
seed: 1
data:
  target: y
  simulate:
    length: [100, 500]
    burn-in: 3000
    replicates: 1000
    processes:
      linear: {y: "0.5 * y(-1) + normal(0, 1)"}
      exponential: {y: "(0.3 + 10 * exp(-y(-1)^2)) * y(-1) + normal(0, 1)"}
      threshold: {y: "if(y(-1) <= 0, 1, -1) - 0.5 * y(-1) + normal(0, 1)"}
tests:
  - {use: [keenan, ori-f, aug-f, tar-f, cusum, new-f], order: 1 to 4}
  - {use: [ljung-box, mcleod-li, bds], filter: 1}
  - bispectrum
