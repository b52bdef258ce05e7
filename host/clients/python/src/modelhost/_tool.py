"""Finds and runs the tool, and turns its exit codes into exceptions."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any, Union

FilePath = Union[str, "os.PathLike[str]"]

PROGRESS = re.compile(r"(note|warning|guess): |.*: \d+ of \d+ jobs done$")
SECONDS_TO_STOP = 10


class ModelHostError(RuntimeError):
    """The tool failed. `exit_code` is its exit code, or None if it could not be started."""

    def __init__(self, message: str, exit_code: int | None = None) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class InputError(ModelHostError, ValueError):
    """The study, the data or an argument is at fault."""


class ModelHostWarning(UserWarning):
    """Some models or tests failed, and the others have their results."""


def carried() -> list[str]:
    program = Path(__file__).with_name("tool") / ("modelhost.exe" if sys.platform == "win32" else "modelhost")
    return [str(program)] if program.is_file() else []


def find() -> list[str]:
    named = os.environ.get("MODELHOST")
    if named:
        words = [named] if shutil.which(named) else shlex.split(named, posix=os.name == "posix")
        if words and shutil.which(words[0]):
            return words
        raise ModelHostError(f"MODELHOST names '{named}', and there is no such program")
    if program := carried():
        return program
    if on_path := shutil.which("modelhost"):
        return [on_path]
    raise ModelHostError(
        "the modelhost tool was not found. Install the wheel for your platform, which carries it, or put the tool on "
        "the PATH, or set MODELHOST to its path")


def environment() -> dict[str, str]:
    """A plugin in Python runs in this same Python, and so has its packages."""
    return {"MODELHOST_PYTHON": sys.executable, **os.environ}


def flags(options: Mapping[str, Any]) -> list[str]:
    """Turns date_format="dmy" into --date-format=dmy. A list repeats its flag, and True gives it alone."""
    words = []
    for name, given in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if value is not None and value is not False:
                words.append(flag if value is True else f"{flag}={value}")
    return words


def relay(errors: IO[str]) -> str:
    """Shows progress as it comes. Gives what followed the last of it, which explains a failure."""
    held = ""
    for line in errors:
        held += line
        if PROGRESS.match(line):
            print(held, end="", file=sys.stderr, flush=True)
            held = ""
    return held


def stop(process: subprocess.Popen[str]) -> None:
    process.terminate()
    try:
        process.communicate(timeout=SECONDS_TO_STOP)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        process.kill()


def call(arguments: list[str], some_may_fail: bool = False) -> str:
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        with subprocess.Popen(
                [*find(), *arguments], stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE,
                env=environment(), encoding="utf-8", errors="replace") as process:
            assert process.stderr is not None
            try:
                said = relay(process.stderr)
                code = process.wait()
            except BaseException:
                stop(process)
                raise
        output.seek(0)
        printed = output.read()

    if code == 0:
        print(said, end="", file=sys.stderr)
    elif code == 1 and some_may_fail and re.search("^failed: ", said, re.MULTILINE):
        warnings.warn(said.strip(), ModelHostWarning, stacklevel=3)
    else:
        message = said.strip() or printed.strip() or f"the tool ended with exit code {code}"
        raise (InputError if code == 2 else ModelHostError)(message, code)
    return printed


def command(*arguments: FilePath, **options: Any) -> str:
    """Runs any command of the tool, as in `command("plugins", "check", "lasso.py")`, and returns what it printed."""
    return call([*(os.fspath(word) for word in arguments), *flags(options)])
