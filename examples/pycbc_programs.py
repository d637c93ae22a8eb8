"""Run PyCBC's executables and write their configuration, for the examples beside this file."""

import argparse
import os
import shlex
import subprocess
import sysconfig
import time
from configparser import ConfigParser
from pathlib import Path
from typing import Any

Sections = dict[str, dict[str, Any]]


def parse_options(description: str | None, name: str, **defaults: int | str) -> argparse.Namespace:
    """Each of `defaults` is one more option."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--output-dir", type=Path, default=Path("results") / name)
    parser.add_argument("--small", action="store_true", help="a smaller problem, as the tests run")
    for option, default in defaults.items():
        parser.add_argument(f"--{option}".replace("_", "-"), type=type(default), default=default, help=f"({default})")
    options = parser.parse_args()
    options.output_dir.mkdir(parents=True, exist_ok=True)
    return options


def run(folder: Path, command: str) -> float:
    """Run a command in a folder, add its output to commands.log there, and return the seconds it took."""
    words = shlex.split(command)
    print("$", shlex.join(words), flush=True)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
    environment = {**os.environ, "PATH": path, "OMP_NUM_THREADS": "1"}
    start = time.perf_counter()
    result = subprocess.run(
        words, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    with (folder / "commands.log").open("a") as log:
        log.write(f"$ {shlex.join(words)}\n{result.stdout}\n")
    if result.returncode:
        raise RuntimeError(f"{words[0]} failed:\n{result.stdout[-3000:]}")
    return time.perf_counter() - start


def write_config(path: Path, sections: Sections) -> None:
    config = ConfigParser()
    config.read_dict(sections)
    with path.open("w") as stream:
        config.write(stream)


def uniform_prior(ranges: dict[str, tuple[float, float]], static: dict[str, Any]) -> Sections:
    priors = {
        f"prior-{name}": {"name": "uniform", f"min-{name}": low, f"max-{name}": high}
        for name, (low, high) in ranges.items()
    }
    return {"variable_params": dict.fromkeys(ranges, ""), "static_params": static, **priors}


def draw_injections(folder: Path, name: str, prior: Sections, count: int) -> None:
    """Write `name`, an HDF or XML file by its ending."""
    write_config(folder / f"{name}.ini", prior)
    run(
        folder,
        f"""pycbc_create_injections --config-files {name}.ini --ninjections {count} --seed 1
            --output-file {name} --force""",
    )
