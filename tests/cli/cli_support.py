"""The command line, run in this process."""

import json
import re
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from dkcs_gt.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def rows(self):
        return dict(re.findall(r"^  (\S.*?)  +(.*)$", self.out, re.MULTILINE))


@pytest.fixture(name="dkcs")
def command_line(capsys, tmp_path, monkeypatch):
    """Run a command line in a folder that holds bow.txt: two triangles that share c."""
    monkeypatch.setenv("COLUMNS", "200")
    monkeypatch.chdir(tmp_path)
    Path("bow.txt").write_text("a b\nb c\nc a\nc d\nd e\ne c\n")
    return lambda line: Run(main(shlex.split(line)), *capsys.readouterr())
