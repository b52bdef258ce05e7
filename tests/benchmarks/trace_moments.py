"""Simulates the limiting mean and variance of Johansen's trace statistic.

    python3 tests/benchmarks/trace_moments.py

It prints the tables in plugins/Fitters.ErrorCorrection/TraceTest.cs.
"""

import numpy as np
from numpy.typing import NDArray

TRENDS = 12
STEPS = 800
BATCHES = 200
BATCH = 200


def statistics(steps: NDArray[np.float64], constant: bool) -> NDArray[np.float64]:
    """The trace for 1 to TRENDS random walks, in each of a batch of series."""
    walks = np.cumsum(steps, axis=2) - steps
    if constant:
        walks -= walks.mean(axis=2, keepdims=True)
    root = np.linalg.cholesky(walks @ walks.transpose(0, 2, 1))
    squares = np.linalg.solve(root, walks @ steps.transpose(0, 2, 1)) ** 2
    return squares.cumsum(axis=1).cumsum(axis=2).diagonal(axis1=1, axis2=2)


def main() -> None:
    random = np.random.default_rng(1)
    draws: dict[bool, list[NDArray[np.float64]]] = {False: [], True: []}
    for _ in range(BATCHES):
        fine = random.standard_normal((BATCH, TRENDS, STEPS))
        coarse = (fine[:, :, ::2] + fine[:, :, 1::2]) / np.sqrt(2)
        for constant, batches in draws.items():
            batches.append(np.stack([statistics(fine, constant), statistics(coarse, constant)]))
    for constant, batches in draws.items():
        traces = np.concatenate(batches, axis=1)
        for name, moments in (("means", traces.mean(axis=1)), ("variances", traces.var(axis=1))):
            # The error of a discrete walk falls as 1 / steps, so extrapolation removes it.
            limits = ", ".join(f"{limit:.4g}" for limit in 2 * moments[0] - moments[1])
            print(f"constant={constant} {name}: {limits}")


if __name__ == "__main__":
    main()
