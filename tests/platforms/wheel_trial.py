"""Tries an installed wheel where `dotnet` cannot be found. Run it with the Python of a fresh environment."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import modelhost
import numpy as np

for name in [name for name in os.environ if name.startswith(("DOTNET", "MODELHOST"))]:
    del os.environ[name]
os.environ["PATH"] = str(Path(sys.executable).parent)
assert shutil.which("dotnet") is None

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    os.environ["MODELHOST_CACHE"] = str(Path(folder, ".cache"))
    subprocess.run(["modelhost", "new", "smoother", "OwnSmoother"], check=True, stdout=subprocess.DEVNULL)
    modelhost.command("new", "fitter", "own-fitter", language="python")
    models = {
        "csharp": {"fitter": "backfitting", "smoother": "own-smoother", "order": 1},
        "python": {"fitter": "own-fitter", "order": 1},
    }
    results = modelhost.run({"models": models, "backtest": {"last": 5}}, data=np.random.default_rng(1).normal(size=99))
    os.chdir(Path.home())

assert list(results["models"]["status"]) == ["ok", "ok"]
assert results.report.is_file()
print(results)
