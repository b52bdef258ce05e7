"""The command line: `python -m modelhost`, which a wheel that carries the tool also installs as `modelhost`."""

import os
import subprocess
import sys

from modelhost import _tool


def main() -> None:
    try:
        # MODELHOST may well name this very command.
        program = _tool.carried() or _tool.find()
    except _tool.ModelHostError as fault:
        sys.exit(str(fault))
    if sys.platform == "win32":
        sys.exit(subprocess.call([*program, *sys.argv[1:]], env=_tool.environment()))
    os.execvpe(program[0], [*program, *sys.argv[1:]], _tool.environment())


if __name__ == "__main__":
    main()
