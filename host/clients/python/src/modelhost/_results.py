"""A results folder, and the commands that read one."""

from __future__ import annotations

import html
import io
import json
import pathlib
import sys
import webbrowser
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from modelhost import _data, _tool
from modelhost._tool import FilePath, InputError

if sys.platform == "win32":
    NativePath = pathlib.WindowsPath
else:
    NativePath = pathlib.PosixPath


class Report(NativePath):
    """The path of a report. As the value of a notebook's cell, it shows itself."""

    def show(self) -> None:
        """Opens it in the browser."""
        webbrowser.open(self.as_uri())

    def _repr_html_(self) -> str:
        page = html.escape(self.read_text(encoding="utf-8"))
        return f'<iframe srcdoc="{page}" style="width: 100%; height: 80vh; border: 0"></iframe>'


class Results(Mapping[str, pd.DataFrame]):
    """The tables of a run by their names, as in `results["scores"]`. `Results(folder)` opens those of any run."""

    def __init__(self, folder: FilePath) -> None:
        self.folder = Path(folder).absolute()
        try:
            self.manifest: dict[str, Any] = json.loads((self.folder / "run.json").read_text(encoding="utf-8"))
        except FileNotFoundError:
            raise InputError(f"{folder} holds no results: it has no run.json") from None
        self._calendar = _data.Calendar()
        self._plugins: list[Path] = []
        self._summary = f"Results: {self.folder}"

    def __iter__(self) -> Iterator[str]:
        return (file.removesuffix(".csv") for file in self.manifest["files"] if file.endswith(".csv"))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name.replace("_", "-") not in list(self):
            raise KeyError(f"there is no table '{name}'. This run has {', '.join(self)}")
        return _data.read(self.folder / f"{name.replace('_', '-')}.csv", self._calendar)

    def __repr__(self) -> str:
        return f"{self._summary}\nTables:  {', '.join(self)}"

    @property
    def report(self) -> Report:
        if "report.html" not in self.manifest["files"]:
            raise InputError("this run has no report, as its study omits it")
        return Report(self.folder / "report.html")

    def saved_model(self, model: str | None = None, series: str | None = None) -> Path:
        """The file of a saved model: by default the best that is ranked, or else the first."""
        if model is None:
            model = self["ranking"]["model"][0] if "ranking" in self else next(iter(self.manifest["models"]), None)
        if series is None and self.manifest["data"]["series_count"] > 1:
            raise InputError("this run has many series. Name one with `series`")
        for file in self.manifest["files"]:
            if file.startswith("models/"):
                saved = json.loads((self.folder / file).read_text(encoding="utf-8"))
                if saved["name"] == model and (series is None or saved["history"]["series"] == str(series)):
                    return self.folder / file
        of_series = "" if series is None else f" of series '{series}'"
        raise InputError(f"no model '{model}'{of_series} was saved. The run has {', '.join(self.manifest['models'])}")

    def forecast(self, model: str | None = None, *, series: str | None = None, **options: Any) -> pd.DataFrame:
        """Forecasts from one of the run's saved models. It takes the options of `modelhost.forecast`."""
        return from_model("forecast", self.saved_model(model, series), {"plugins": self._plugins, **options}, self)

    def table(self, measure: str | None = None, **options: Any) -> Any:
        """The run's `modelhost.table`."""
        return table(self, measure, **options)


def from_model(command: str, model: FilePath, options: dict[str, Any], run: Results | None = None) -> pd.DataFrame:
    calendar = _data.Calendar() if run is None else run._calendar
    if options.get("data") is not None:
        name = "y" if run is None else run.manifest["data"]["targets"][0]
        options["data"], calendar = _data.write(options["data"], name, calendar)
    return _data.read(io.StringIO(_tool.command(command, model, **options)), calendar)


def forecast(model: Results | FilePath, *, horizon: int | None = None, data: Any = None, **flags: Any) -> pd.DataFrame:
    """Forecasts from a saved model's file, or from the best model of a run.

    `data` holds newer values to carry on from, or the future of the model's inputs.
    """
    options = {"horizon": horizon, "data": data, **flags}
    return model.forecast(**options) if isinstance(model, Results) else from_model("forecast", model, options)


def table(results: Results | FilePath, measure: str | None = None, *, format: str | None = None, **flags: Any) -> Any:
    """A table for a paper: a data frame, or text if `format` is "latex", "markdown" or "csv"."""
    folder = results.folder if isinstance(results, Results) else results
    text = _tool.command("table", folder, measure=measure, format=format or "csv", **flags)
    return text if format else _data.read(io.StringIO(text), _data.Calendar())
