"""setup.sh's routes, in a copy of the scripts and with stand-ins for conda, apt and the new environment's Python."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]
TOOLS = ("bash", "cat", "cksum", "cp", "dirname", "env", "id", "mkdir", "rm", "sed")
PYTHON = f"""case "$*" in
    scripts/requirements.py*) exec {sys.executable} "$@" ;;
    *numpy.__version__*) echo "$NUMPY" ;;
esac"""
CONDA = 'mkdir -p .venv/bin; cp "$HOME/python" .venv/bin/python'


class Machine:
    """A machine on which no Python has graph-tool, and whose PATH holds only plain tools and stand-ins."""

    def __init__(self, home):
        self.home, self.clone = home, home / "a clone"
        shutil.copytree(TOP / "scripts", self.clone / "scripts")
        for name in ("pyproject.toml", "environment.yml"):
            shutil.copy(TOP / name, self.clone)
        (home / "bin").mkdir()
        for tool in TOOLS:
            (home / "bin" / tool).symlink_to(shutil.which(tool))
        (home / "graph_tool.py").write_text("raise ImportError")
        (home / "calls").touch()
        self.stand_in("python", PYTHON)

    def stand_in(self, name, script):
        (self.home / name).write_text(f'#!/bin/sh\necho "${{0##*/}} $*" >> "$HOME/calls"\n{script}\n')
        (self.home / name).chmod(0o755)

    def setup(self, **variables):
        settings = {"PATH": self.home / "bin", "HOME": self.home, "PYTHONPATH": self.home, "NUMPY": "2"} | variables
        command = ["bash", self.clone / "scripts" / "setup.sh"]
        return subprocess.run(
            command, env={k: os.fspath(v) for k, v in settings.items()}, capture_output=True, text=True
        )

    def calls(self, start):
        return [line.split() for line in (self.home / "calls").read_text().splitlines() if line.startswith(start)]


@pytest.fixture
def machine(tmp_path):
    machine = Machine(tmp_path)
    machine.stand_in("bin/apt-get", "exit 1")
    machine.stand_in("bin/sudo", 'exec "$@"')
    return machine


@pytest.mark.parametrize(
    ("program", "variable"),
    [
        ("bin/conda", None),
        ("bin/mamba", None),
        ("bin/micromamba", None),
        ("conda", "CONDA_EXE"),
        ("micromamba", "MAMBA_EXE"),
    ],
)
def test_every_conda_is_held_to_conda_forge(machine, program, variable):
    machine.stand_in(program, CONDA)
    done = machine.setup(**{variable: machine.home / program} if variable else {})
    assert done.returncode == 0, done.stderr
    (call,) = machine.calls(Path(program).name)
    assert call[1:6] == ["create", "--yes", "--override-channels", "--channel", "conda-forge"]
    assert {"python>=3.11", "graph-tool>=2.45,<=2.98", "coin-or-cbc", "pip"} <= set(call)
    assert call.count("conda-forge") == 1
    assert not machine.calls("apt-get")


def test_a_conda_that_fails_shows_its_error_and_ends_the_set_up(machine):
    machine.stand_in("bin/conda", "echo 'PackagesNotFoundError: graph-tool' >&2; exit 1")
    done = machine.setup()
    assert done.returncode == 1
    assert "PackagesNotFoundError" in done.stderr and "Install conda" not in done.stderr
    assert not machine.calls("apt-get") and not machine.calls("sudo")


def test_without_conda_apt_is_asked_and_without_apt_the_user_is(machine):
    machine.setup()
    assert "python3-graph-tool" in machine.calls("apt-get install")[0]
    (machine.home / "bin" / "apt-get").unlink()
    done = machine.setup()
    assert done.returncode == 1 and "Install conda" in done.stderr


@pytest.mark.parametrize(
    ("numpy", "held_back"), [("1", {"numpy<2", "pyarrow<26", "matplotlib-inline<0.2"}), ("2", set())]
)
def test_the_numpy_that_is_there_decides_what_is_held_back(machine, numpy, held_back):
    machine.stand_in("bin/conda", CONDA)
    assert machine.setup(NUMPY=numpy).returncode == 0
    dependencies, package = machine.calls("python -m pip install")
    assert {f"numpy=={numpy}.*", "pyarrow>=14.0.1", "pytest", "pulp>=2.8"} <= set(dependencies)
    assert {word for word in dependencies if "<" in word} == held_back
    assert package[-3:] == ["--no-deps", "--editable", "."]  # so that pyproject.toml's guess does not apply
