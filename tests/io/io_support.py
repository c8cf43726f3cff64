"""Shared by the tests of reading and writing."""

import argparse
import io
import re
import shlex
import warnings

import pytest

from dkcs_gt import InputError, read_graph
from dkcs_gt.cli._reading import add_reading_flags, load_graph
from dkcs_gt.cli._terminal import Terminal

_ADVICE = re.compile(
    r"--(?:unweighted|(?:no-)?header|columns \d+(?:,\d+)+(?: --(?:no-)?header)?"
    r"|(?:weight|negative|format|missing|variable)[ =](?:'[^']*'|[^\s,;)]+))"
)


def contents(g):
    """A graph's labels, and each edge's weight (``None`` if unweighted) by its sorted pair of labels."""
    names = [g.vp["name"][v] for v in g.vertices()]
    weights = dict(g.ep.items()).get("weight")
    edges = {
        tuple(sorted((g.vp["name"][e.source()], g.vp["name"][e.target()]))): None if weights is None else weights[e]
        for e in g.edges()
    }
    assert len(set(names)) == len(names)
    assert len(edges) == g.num_edges()
    return set(names), edges


def graph(text, isolated=""):
    """What ``contents`` gives for edges written as ``a-b=2 b-c=0.5``. ``_`` stands for a space."""
    edges = {}
    for edge in text.split():
        pair, _, weight = edge.partition("=")
        edges[tuple(sorted(pair.replace("_", " ").split("-")))] = float(weight) if weight else None
    return {label for pair in edges for label in pair} | set(isolated.split()), edges


def read(data, **options):
    """Read text or bytes that have no file name to go by."""
    return contents(read_graph(io.BytesIO(data.encode() if isinstance(data, str) else data), **options))


def refusal(data, **options):
    """The message with which this is refused, which must be one printable line."""
    with pytest.raises(InputError) as caught:
        read(data, **options)
    assert str(caught.value).isprintable()
    return str(caught.value)


def read_with_flags(source, flags=""):
    """What the command line reads from a path or bytes (``None`` if it refuses), and its warnings or its error."""
    parser = argparse.ArgumentParser()
    add_reading_flags(parser)
    options = parser.parse_args(shlex.split(flags))
    options.graph = io.BytesIO(source) if isinstance(source, bytes) else source
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return contents(load_graph(options, Terminal())), "; ".join(str(warning.message) for warning in caught)
        except InputError as error:
            return None, str(error)


def advised(data):
    """What is read with each flag that a refusal or a warning advises."""
    data = data.encode() if isinstance(data, str) else data
    return {flags: read_with_flags(data, flags)[0] for flags in _ADVICE.findall(read_with_flags(data)[1])}
