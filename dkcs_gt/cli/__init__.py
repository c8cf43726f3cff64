"""The ``dkcs`` command: arguments, text and JSON, and no algorithm. docs/cli.md is the reference."""

from ._main import main

__all__ = ["main"]
