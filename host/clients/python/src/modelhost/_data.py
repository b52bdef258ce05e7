"""Writes pandas data for the tool, and reads the tool's tables with their times as dates."""

from __future__ import annotations

import atexit
import datetime
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import pandas as pd

NAMES = ["series", "model", "variable", "scenario"]
TIMES = ["time", "origin"]
PERIOD_DAYS = {"M": (29, 31), "Q": (89, 92), "Y": (365, 366)}


@dataclass(frozen=True)
class Calendar:
    """What the tool's labels, such as 1990-Q1, leave out of the dates that it was given."""

    first: Any = None
    is_month_end: bool = False
    zone: datetime.tzinfo | None = None
    offset: datetime.timedelta | None = None
    period: str | None = None

    @staticmethod
    def of(times: pd.DatetimeIndex) -> Calendar:
        clock = times.tz_localize(None)
        first = clock.min()

        # A change to summer time would space hours unevenly, so they keep the offset of the first.
        is_within_days = times.tz is not None and len(set(clock.time)) > 1
        offset = times.min().utcoffset() if is_within_days else None
        days = clock.unique().sort_values().to_series().diff().dt.days.median()
        period = next((period for period, (least, most) in PERIOD_DAYS.items() if least <= days <= most), None)
        return Calendar(first, bool(clock.is_month_end.all()), times.tz, offset, period)

    def labels(self, times: pd.DatetimeIndex) -> pd.Index:
        # A lone date does not show that it stands for a month.
        if self.period is not None and times.nunique() == 1:
            return times.tz_localize(None).to_period(self.period)
        if self.offset is not None and times.tz is not None:
            times = times.tz_convert(datetime.timezone(self.offset))
        return times.tz_localize(None)

    def dates(self, labels: pd.Series) -> pd.Series:
        """Labels that are no dates stay numbers or text, as do years unless they were given as dates."""
        given = labels.dropna()
        if self.first is None and given.str.fullmatch(r"-?[\d.]+(E[-+]?\d+)?").all():
            return pd.to_numeric(labels)
        if not given.str.match(r"\d{4}(-|$)").all():
            return labels
        try:
            dates = {label: self.date(label) for label in given.unique()}
            times = pd.to_datetime(labels.map(dates))
        except (ValueError, OverflowError):
            return labels
        if self.zone is None:
            return times
        if self.offset is None:
            return times.dt.tz_localize(self.zone, ambiguous=True, nonexistent="shift_forward")
        return times.dt.tz_localize(datetime.timezone(self.offset)).dt.tz_convert(self.zone)

    def date(self, label: str) -> pd.Timestamp:
        months = 12 if len(label) == 4 else {"H": 6, "Q": 3}.get(label[5], 1)
        if len(label) > len("1990-Q1"):
            start = pd.Timestamp(label)
        else:
            number = int(label[5:].lstrip("HQ") or 1)
            start = pd.Timestamp(int(label[:4]), 1 + (number - 1) * months, 1)
            if self.first is not None:
                day = 31 if self.is_month_end else self.first.day
                start += pd.DateOffset(months=(self.first.month - 1) % months, day=day)
        has_no_clock = self.first is not None and "T" not in label
        return start + (self.first - self.first.normalize()) if has_no_clock else start


def scratch() -> Path:
    """A new folder, which lasts as long as this Python."""
    folder = tempfile.mkdtemp(prefix="modelhost-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def to_frame(data: Any, name: str) -> pd.DataFrame:
    """The data with their index as a column, if it is a time or has a name."""
    frame = pd.DataFrame(data)
    if list(frame.columns) == [0]:
        frame = frame.set_axis([name], axis=1)
    index = frame.index
    if any(level is not None for level in index.names):
        return frame.reset_index(drop=all(level in frame.columns for level in index.names))

    # Other numbers are what a selection of rows left behind, unless they are all that a lone series has.
    is_time = not pd.api.types.is_numeric_dtype(index) or (frame.shape[1] == 1 and len(index) > 0 and index[0] != 0)
    if isinstance(index, pd.MultiIndex) or not is_time or "time" in frame.columns:
        return frame.reset_index(drop=not isinstance(index, pd.MultiIndex))
    return frame.rename_axis("time").reset_index()


def write(data: Any, name: str = "y", calendar: Calendar | None = None) -> tuple[Path, Calendar]:
    """The file that holds some data. `name` is for a series that has none, and `calendar` is that of earlier data."""
    if isinstance(data, (str, os.PathLike)):
        return Path(data).absolute(), calendar or Calendar()
    frame = to_frame(data, name)
    calendar = calendar if calendar and calendar.first is not None else None
    for column in frame.columns:
        values = frame[column]
        if isinstance(values.dtype, pd.PeriodDtype):
            values = values.dt.start_time
        elif pd.api.types.infer_dtype(values) == "date":
            values = pd.to_datetime(values)
        if pd.api.types.is_datetime64_any_dtype(values):
            times = pd.DatetimeIndex(values)
            calendar = calendar or Calendar.of(times.dropna())
            frame[column] = calendar.labels(times)
        elif pd.api.types.is_bool_dtype(values):
            frame[column] = values.astype("Int8")
    path = scratch() / "data.csv"
    frame.to_csv(path, index=False)
    return path, calendar or Calendar()


def read(source: Path | IO[str], calendar: Calendar) -> pd.DataFrame:
    frame = pd.read_csv(
        source, dtype=dict.fromkeys(NAMES + TIMES, str), keep_default_na=False, na_values=[""],
        float_precision="round_trip", low_memory=False)
    for column, values in frame.items():
        if column in TIMES:
            frame[column] = calendar.dates(values)
        elif column in NAMES or pd.api.types.infer_dtype(values) == "string":
            # The apostrophe keeps a spreadsheet from running the cell.
            frame[column] = values.fillna("").str.removeprefix("'")
    return frame
