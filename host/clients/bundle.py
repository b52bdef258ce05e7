"""Builds the tool so that it needs no .NET: for each platform an archive, a wheel and an R package that carry it.

It needs the .NET SDK, and Python's `build`, `setuptools` and `wheel`.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CLIENTS = Path(__file__).resolve().parent
ROOT = CLIENTS.parents[1]
VERSION = re.findall("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text(encoding="utf-8"))[0]

# Each names the oldest system on which .NET 10 runs.
WHEEL_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-arm64": "macosx_14_0_arm64",
    "win-x64": "win_amd64",
}
LEFTOVERS = shutil.ignore_patterns("__pycache__", ".*", "*.egg-info", "build", "tests")


def publish(platform: str, tool: Path) -> None:
    subprocess.run(
        ["dotnet", "publish", ROOT / "host/ModelHost.Cli", "--configuration", "Release", "--runtime", platform,
         "--self-contained", "--output", tool, "--artifacts-path", ROOT / "artifacts/bundle", "--verbosity", "quiet",
         "-p:RunAnalyzers=false", "-p:PublishDocumentationFile=false", "-p:PublishReferencesDocumentationFiles=false"],
        check=True)
    suffix = ".exe" if platform.startswith("win") else ""
    (tool / f"ModelHost.Cli{suffix}").rename(tool / f"modelhost{suffix}")
    shutil.copy(ROOT / "LICENSE", tool)


def write_wheel(platform: str, tool: Path, out: Path) -> None:
    source = tool.with_name("python")
    shutil.copytree(CLIENTS / "python", source, ignore=LEFTOVERS)
    shutil.copytree(tool, source / "src/modelhost/tool")
    (source / "setup.cfg").write_text(f"[bdist_wheel]\nplat_name = {WHEEL_TAGS[platform]}\n")

    # A package without the tool must not have this command, which would hide the tool on the PATH.
    with open(source / "pyproject.toml", "a", encoding="utf-8") as settings:
        settings.write('\n[project.scripts]\nmodelhost = "modelhost.__main__:main"\n')
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", out, source],
        check=True, stdout=subprocess.DEVNULL, env={**os.environ, "PYTHONWARNINGS": "ignore"})


def write_r_package(platform: str, tool: Path, out: Path) -> None:
    source = tool.with_name("r")
    shutil.copytree(CLIENTS / "r", source / "modelhost", ignore=LEFTOVERS)
    shutil.copytree(tool, source / "modelhost/inst/tool")
    shutil.make_archive(str(out / f"modelhost_{VERSION}_R_{platform}"), "gztar", source, "modelhost")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--platform", action="append", choices=WHEEL_TAGS, help="may be repeated; by default, all")
    parser.add_argument("--out", type=Path, default=ROOT / "artifacts/dist")
    given = parser.parse_args()
    out = given.out.resolve()
    for platform in given.platform or WHEEL_TAGS:
        with tempfile.TemporaryDirectory() as stage:
            tool = Path(stage, "modelhost")
            publish(platform, tool)
            archive = "zip" if platform.startswith("win") else "gztar"
            shutil.make_archive(str(out / f"modelhost-{VERSION}-{platform}"), archive, stage, tool.name)
            write_wheel(platform, tool, out)
            write_r_package(platform, tool, out)
        print(f"{platform} is in {out}")


if __name__ == "__main__":
    main()
