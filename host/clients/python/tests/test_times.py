"""Dates go through the tool's reader, and must come back as they were."""

import io
from typing import Any

import modelhost
import numpy as np
import pandas as pd
import pytest
from modelhost import _data


def through_tool(data: Any) -> pd.DataFrame:
    file, calendar = _data.write(data)
    return _data.read(io.StringIO(modelhost.command("data", file, quiet=True)), calendar)


@pytest.mark.parametrize("index", [
    pd.date_range("1990-06-30", periods=30, freq=pd.offsets.YearEnd(month=6)),
    pd.date_range("1990-02-01", periods=30, freq=pd.offsets.QuarterBegin(startingMonth=2)),
    pd.date_range("1990-01-31", periods=30, freq=pd.offsets.MonthEnd()),
    pd.date_range("2021-03-15", periods=30, freq=pd.offsets.Day(), tz="Europe/Berlin"),
    pd.date_range("2021-10-30 12:00", periods=30, freq=pd.offsets.Hour(), tz="Europe/Berlin"),
    pd.Index(range(1821, 1851)),
], ids=["years", "quarters", "months", "days", "hours", "numbers"])
def test_an_index_comes_back_as_it_was(index: pd.Index) -> None:
    values = np.random.default_rng(1).normal(size=30)

    back = through_tool(pd.Series(values, index=index))

    assert list(back["time"]) == list(index)
    assert list(back["y"]) == list(values)


def test_the_index_that_a_selection_leaves_is_no_time() -> None:
    frame = pd.DataFrame({"day": pd.date_range("2020-01-01", periods=40), "level": np.sin(np.arange(40))})

    back = through_tool(frame[10:])

    assert list(back.columns) == ["time", "level"]
    assert back["time"][0] == pd.Timestamp("2020-01-11")


def test_names_stay_text() -> None:
    text = "series,model,term,chosen,value\n007,NA,'-x,true,\n008,NA,,false,1.5\n"

    frame = _data.read(io.StringIO(text), _data.Calendar())

    assert frame.iloc[0].tolist()[:4] == ["007", "NA", "-x", True]
    assert frame["value"].isna().tolist() == [True, False]
