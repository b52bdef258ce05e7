"""The commands that take a study or data."""

from __future__ import annotations

import datetime
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Union

import pandas as pd

from modelhost import _data, _tool
from modelhost._results import Results, from_model
from modelhost._tool import FilePath

Study = Union[Mapping[str, Any], FilePath]


def run(study: Study, data: Any = None, *, out: FilePath | None = None, **flags: Any) -> Results:
    """Runs a study, given as a dict with the keys of a study file, or as such a file.

    `data` is a DataFrame, a Series, an array or a file, and takes the place of the study's `data.file`. Without `out`,
    the results last as long as this Python. Further arguments are the tool's flags, such as `plugins` and `threads`.
    """
    arguments, calendar, target = [], _data.Calendar(), None
    if isinstance(study, Mapping):
        out, target = out or study.get("out"), study.get("data", {}).get("target")
    if data is not None:
        file, calendar = _data.write(data, target if isinstance(target, str) else "y")
        arguments.append(f"--set=data.file={json.dumps(str(file), ensure_ascii=False)}")
    flags["plugins"] = plugins_of(study, flags.get("plugins"))
    folder = Path(out or _data.scratch())
    printed = _tool.call(["run", file_of(study), *arguments, *_tool.flags({"out": folder, **flags})], True)
    return results_of(folder, printed, calendar, flags["plugins"])


def auto(data: Any, *, horizon: int | None = None, out: FilePath | None = None, **flags: Any) -> Results:
    """Writes a study that suits the data, and runs it.

    Further arguments are the tool's flags, such as `target`, `known` and `last`.
    """
    file, calendar = _data.write(data, flags["target"] if isinstance(flags.get("target"), str) else "y")
    folder = Path(out or _data.scratch())
    printed = _tool.call(["auto", str(file), *_tool.flags({"out": folder, "horizon": horizon, **flags})], True)
    return results_of(folder, printed, calendar, plugins_of({}, flags.get("plugins")))


def simulate(source: Study | Results, **flags: Any) -> pd.DataFrame:
    """The series of a simulation study, or series from a saved model's file or the best model of a run.

    Further arguments are the tool's flags, such as `length`, `replicates` and `seed`. For a run, `model` and `series`
    choose another model.
    """
    if isinstance(source, Results):
        saved = source.saved_model(flags.pop("model", None), flags.pop("series", None))
        return from_model("simulate", saved, {"plugins": source._plugins, **flags}, source)
    return from_model("simulate", file_of(source), flags)


def plain(value: Any) -> Any:
    """What JSON has no word for."""
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, (os.PathLike, pd.Period)):
        return str(value)
    if isinstance(value, (range, Mapping)):
        return list(value) if isinstance(value, range) else dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise _tool.InputError(f"a study cannot hold a {type(value).__name__}")


def file_of(study: Study) -> str:
    if not isinstance(study, Mapping):
        return os.fspath(study)

    # A study's paths are relative to its file, and these were meant for the working folder.
    keys = json.loads(json.dumps(study, default=plain))
    models = keys["models"].values() if isinstance(keys.get("models"), dict) else []
    for section, key in [(keys.get("data"), "file"), *((model, "forecasts") for model in models)]:
        if isinstance(section, dict) and isinstance(section.get(key), str):
            section[key] = os.path.abspath(section[key])
    path = _data.scratch() / "study.json"
    path.write_text(json.dumps(keys, indent=2, ensure_ascii=False), encoding="utf-8")
    return str(path)


def plugins_of(study: Study, given: Any) -> list[Path]:
    """Those that were named, and those of the study's folder. A dict's folder is the working one."""
    named = [] if given is None else given if isinstance(given, (list, tuple)) else [given]
    settings = (Path() if isinstance(study, Mapping) else Path(study).parent) / "plugins.json"
    return [Path(path).absolute() for path in [*named, *([settings] if settings.is_file() else [])]]


def results_of(folder: Path, printed: str, calendar: _data.Calendar, plugins: list[Path]) -> Results:
    results = Results(folder)
    results._calendar, results._plugins = calendar, plugins
    results._summary = printed.strip() or results._summary
    return results
