"""Runs the ModelHost tool on pandas data, and reads its tables back. The statistics are all in the tool."""

from modelhost._commands import auto, run, simulate
from modelhost._results import Report, Results, forecast, table
from modelhost._tool import InputError, ModelHostError, ModelHostWarning, command

__all__ = [
    "InputError", "ModelHostError", "ModelHostWarning", "Report", "Results",
    "auto", "command", "forecast", "run", "simulate", "table",
]
