"""Measures how often the 95% bands of impulse responses hold the truth.

    python3 tests/benchmarks/responses.py TOOL [SERIES]

TOOL is the modelhost program. The true responses are simulated here, with
NumPy, from the true equation and each series' own histories. The table in
docs/impulse-responses.md is rewritten.
"""

import csv
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]
STEPS = (0, 1, 2, 4, 8)
BURN_IN = 200
PATHS = 400
PAGE = Path(__file__).parents[2] / "docs" / "impulse-responses.md"


@dataclass(frozen=True)
class Case:
    """y = mean(y(-1)) + noise of variance 1, and the model fitted to it."""

    mean: Callable[[Values], Values]
    rows: int
    model: str
    by_state: bool = False
    garch: bool = False


def regimes(y: Values) -> Values:
    return np.where(y <= 0, 0.7 * y + 0.5, -0.3 * y - 0.5)


LINEAR = "{fitter: linear, order: 1}"
CASES = {
    "AR(0.9), `linear`": Case(lambda y: 0.9 * y, 100, LINEAR),
    "AR(0.7), orders 1 to 4": Case(
        lambda y: 0.7 * y, 200, "{fitter: linear, order: 1 to 4}"),
    "two regimes, `threshold`": Case(
        regimes, 300, "{fitter: threshold, order: 1}", by_state=True),
    "a smooth curve, `backfitting`": Case(
        lambda y: 1.5 * np.tanh(y) - 0.6 * y,
        300,
        "{fitter: backfitting, order: 1}",
        by_state=True,
    ),
    "AR(0.5) with GARCH noise, no `variance`": Case(
        lambda y: 0.5 * y, 300, LINEAR, garch=True),
    "two regimes, `linear`": Case(regimes, 300, LINEAR, by_state=True),
}


def simulate(case: Case, count: int, random: np.random.Generator) -> Values:
    """One series in each column."""
    y = np.zeros((BURN_IN + case.rows, count))
    variance = np.ones(count)
    for t in range(1, len(y)):
        noise = np.sqrt(variance) * random.standard_normal(count)
        y[t] = case.mean(y[t - 1]) + noise
        if case.garch:
            variance = 0.1 + 0.2 * noise**2 + 0.7 * variance
    return y[BURN_IN:]


def truth(case: Case, latest: Values, random: np.random.Generator) -> Values:
    """The mean response to a unit shock after these values, at each step."""
    calm: Values = np.repeat(latest, PATHS)
    shocked = calm
    response = []
    for step in range(max(STEPS) + 1):
        noise = random.standard_normal(len(calm))
        calm = case.mean(calm) + noise
        shocked = case.mean(shocked) + noise + float(step == 0)
        response.append(np.mean(shocked - calm))
    return np.array(response)


def run(tool: str, case: Case, y: Values) -> list[dict[str, str]]:
    """The rows of responses.csv."""
    states = "{low: y(-1) <= 0, high: y(-1) > 0}" if case.by_state else "{}"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "data.csv").write_text("id,t,y\n" + "".join(
            f"{series},{t + 1},{value}\n"
            for (series, t), value in np.ndenumerate(y.T)))
        (folder / "study.yaml").write_text(
            "data: {file: data.csv, series: id, time: t}\n"
            f"models: {{m: {case.model}}}\n"
            f"impulse: {{horizon: {max(STEPS)}, states: {states}}}\n"
            "omit: [fitted, curves, saved-models, report]\n")
        subprocess.run(
            [tool, "run", folder / "study.yaml", "--out", folder / "out"],
            check=True, capture_output=True)
        with open(folder / "out" / "responses.csv", encoding="utf-8") as file:
            return list(csv.DictReader(file))


def measure(tool: str, name: str, count: int) -> Iterator[str]:
    """The table's row for each state."""
    case = CASES[name]
    random = np.random.default_rng(1)
    y = simulate(case, count, random)
    held: dict[str, list[list[bool]]] = defaultdict(list)
    true = np.zeros(0)
    for row in run(tool, case, y):
        state, step = row["state"], int(row["step"])
        if step == 0:
            latest = y[:-1, int(row["series"])]
            chosen = latest[(latest > 0) == (state == "high")]
            true = truth(case, chosen if state else latest, random)
            held[state].append([])
        if step in STEPS:
            low, high = (float(row[end] or "nan") for end in ("lo95", "hi95"))
            held[state][-1].append(bool(low <= true[step] <= high))
    for state, hits in held.items():
        shares = " | ".join(f"{share:.0%}" for share in np.mean(hits, axis=0))
        yield f"| {name} | {case.rows} | {state} | {shares} |\n"


if __name__ == "__main__":
    series = int((sys.argv[2:] or ["100"])[0])
    table = "".join(
        line for name in CASES for line in measure(sys.argv[1], name, series))
    heading = r"(\| process and model .*\n.*\n)(\|.*\n)*"
    text = re.sub(heading, lambda old: old[1] + table, PAGE.read_text("utf-8"))
    PAGE.write_text(text, "utf-8")
