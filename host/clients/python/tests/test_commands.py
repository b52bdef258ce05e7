"""These run the tool that MODELHOST names, or that is on the PATH."""

import os
import re
import signal
import sys
import threading
import time
from pathlib import Path
from typing import Any

import modelhost
import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).parents[4]
AR = {"ar": {"fitter": "linear", "order": 1}}


@pytest.fixture
def sales() -> pd.Series:
    values = 50 + np.random.default_rng(1).normal(size=60).cumsum()
    return pd.Series(values, index=pd.period_range("2010-01", periods=60, freq="M"), name="sales")


def test_a_run_gives_tables_forecasts_and_a_report(sales: pd.Series, capsys: pytest.CaptureFixture[str]) -> None:
    models = {"ar": {"fitter": "linear", "order": range(1, 3)}}
    results = modelhost.run({"models": models, "forecast": {"horizon": np.int64(2)}}, data=sales)

    slope, intercept = np.polyfit(sales.to_numpy()[:-1], sales.to_numpy()[1:], 1)
    assert list(results["coefficients"]["estimate"][:2]) == pytest.approx([intercept, slope])
    assert list(results["forecasts"]["time"][:2]) == [pd.Timestamp("2015-01-01"), pd.Timestamp("2015-02-01")]
    assert "3 of 3 jobs done" in capsys.readouterr().err
    assert results.report.is_file() and "srcdoc=\"&lt;!" in results.report._repr_html_()
    assert list(results.forecast("ar/order=2")["mean"]) == list(results["forecasts"]["mean"][2:])
    assert len(modelhost.simulate(results, length=7, replicates=2)) == 14

    newer = pd.Series([40.0], index=pd.period_range("2015-01", periods=1, freq="M"))
    assert modelhost.forecast(results, data=newer, horizon=1)["time"].tolist() == [pd.Timestamp("2015-02-01")]
    with pytest.raises(KeyError, match="This run has .*forecasts"):
        results["scores"]


def test_many_series_keep_their_names_and_their_folder(sales: pd.Series) -> None:
    frame = pd.concat({"01": sales, "02": 2 * sales}, names=["shop", "month"])

    modelhost.run({"data": {"series": "shop"}, "models": AR, "omit": "report"}, data=frame, out="kept")

    results = modelhost.Results("kept")
    assert list(results["models"]["series"]) == ["01", "02"]
    assert results.forecast(series="02")["mean"][0] == pytest.approx(2 * sales.iloc[-1], rel=0.1)


def test_auto_forecasts_a_series(sales: pd.Series) -> None:
    results = modelhost.auto(sales, horizon=3, last=4, quiet=True)

    assert results["forecasts"]["time"].max() == pd.Timestamp("2015-03-01")


def test_bad_input_is_an_error_and_a_failed_model_is_a_warning(sales: pd.Series) -> None:
    sales.rename_axis("month").to_csv("sales.csv")
    Path("bad.py").write_text("# modelhost: fitter bad\ndef fit(x, y): return 1 / 0\n")
    Path("plugins.json").write_text('{"folders": ["."]}')
    study: dict[str, Any] = {"data": {"file": "sales.csv"}, "models": {**AR, "odd": {"fitter": "linea", "order": 1}}}

    with pytest.raises(modelhost.InputError, match="Did you mean 'linear'"):
        modelhost.run(study)

    study["models"]["odd"]["fitter"] = "bad"
    with pytest.warns(modelhost.ModelHostWarning, match="bad.py:2: ZeroDivisionError"):
        assert list(modelhost.run(study)["models"]["status"]) == ["ok", "failed"]


def test_a_missing_tool_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("MODELHOST", "no-such-tool")

    with pytest.raises(modelhost.ModelHostError, match="MODELHOST names 'no-such-tool'"):
        modelhost.command("plugins")


@pytest.mark.skipif(sys.platform != "linux", reason="It looks into /proc.")
def test_an_interrupt_stops_the_tool_and_its_scripts(sales: pd.Series) -> None:
    Path("slow.py").write_text(
        "# modelhost: fitter slow\nimport os, time\n"
        "def fit(x, y):\n    os.symlink(f'/proc/{os.getpid()}/cmdline', 'running')\n    time.sleep(600)\n")
    running = Path("running").absolute()

    def interrupt() -> None:
        while not running.is_symlink():
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        modelhost.run({"models": {"slow": {"fitter": "slow", "order": 1}}}, data=sales, plugins="slow.py")

    # A process that has ended has no command line, even before it is reaped.
    deadline = time.monotonic() + 30
    while running.exists() and running.read_bytes():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_the_tutorial_finds_the_true_lags() -> None:
    page = (ROOT / "docs/tutorial-r-python.md").read_text(encoding="utf-8")
    names: dict[str, Any] = {}

    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)

    terms = names["results"]["summary-terms"].query("model == 'lasso' and scenario == 'length=400'")
    assert list(terms["term"][terms["kept"] > 0.5]) == ["y(-1)", "y(-4)"]
    assert "lasso" in Path("lags.tex").read_text()


def test_both_packages_have_the_version_of_the_tool() -> None:
    version = re.findall("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[0]

    assert f'version = "{version}"' in (ROOT / "host/clients/python/pyproject.toml").read_text()
    assert f"Version: {version}\n" in (ROOT / "host/clients/r/DESCRIPTION").read_text()
