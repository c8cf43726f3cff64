"""What the scripts have in common: ``--out``, notes, files, and an exit without a traceback."""

import argparse
import logging
import os
import re
import sys
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from matplotlib.figure import Figure

from dkcs_gt import InputError, SolverError
from dkcs_gt.cli._terminal import Terminal
from dkcs_gt.core._files import atomic_write
from dkcs_gt.core._text import printable
from dkcs_gt.plot import save_figure


def parser_for(name: str, description: str | None) -> argparse.ArgumentParser:
    """A script's parser, with ``--out``."""
    parser = argparse.ArgumentParser(
        prog=f"python -m experiments.{name}",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--out", type=Path, default=Path("figures"), metavar="DIR", help="where to write (default: figures)"
    )
    return parser


def add_replace_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--replace", action="store_true", help="write over saved results that cover more graphs")


def check_nothing_is_lost(saved: Iterable[str], measured: Container[str], options: argparse.Namespace) -> None:
    """A run on some of the graphs does not replace the results for more of them, unless ``--replace`` asks it to."""
    lost = [name for name in saved if name not in measured]
    if lost and not options.replace:
        raise InputError(
            f"the results in {printable(options.out)} also cover {printable(', '.join(lost))}, so they were left "
            "as they are; --out DIR writes elsewhere, and --replace writes over them"
        )


def shared_folder() -> Path:
    """Where the real graphs are. They are other people's, and not in the repository."""
    return Path(os.environ.get("DKCS_SHARED", "../shared"))


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def working(activity: str) -> Iterator[Terminal]:
    """Show a slow step and its seconds so far, on a line that only a terminal gets. Print nothing inside it."""
    with Terminal() as terminal:
        # A warm-up's notes would speak of no graph of the user's.
        logging.getLogger("dkcs_gt").setLevel(logging.WARNING)
        terminal.progress(printable(activity))
        yield terminal


def make_folder(folder: Path) -> None:
    """Call this before the slow part, so that a wrong ``--out`` costs nothing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use the folder {printable(folder)}: {error.strerror}") from error


def write_text(path: Path, text: str) -> None:
    with atomic_write(path) as stream:
        stream.write(text.encode("utf-8", "backslashreplace"))


def update_page(page: Path, name: str, text: str) -> None:
    """Put ``text`` between the lines ``<!-- name -->`` and ``<!-- end -->`` of a page of the manual."""
    between = re.compile(rf"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)
    updated, places = between.subn(lambda _: text, page.read_text(encoding="utf-8"), count=1)
    if not places:
        raise InputError(f"{page.name} has no lines <!-- {name} --> and <!-- end --> to write between")
    write_text(page, updated)
    note(f"Updated {page.name}")


def write_figure(figure: Figure, folder: Path, name: str) -> None:
    """Save ``name.pdf`` and ``name.png``. Build the figure within ``dkcs_gt.figure_style()``."""
    with working(f"saving {name}"):
        for extension in ("pdf", "png"):
            save_figure(figure, folder / f"{name}.{extension}")
    note(f"Wrote {printable(folder / name)}.pdf and .png")


def run(main: Callable[[], int]) -> NoReturn:
    """Exit with the status of ``main``, with 2 for bad input, or with 130 for Ctrl-C."""
    try:
        sys.exit(main())
    except (InputError, SolverError) as error:
        note(f"error: {error}")
        sys.exit(2)
    except KeyboardInterrupt:
        note("Interrupted.")
        sys.exit(130)
