"""Which file a graph was read from, so that no answer is written over it."""

import os
from urllib.parse import quote, unquote_to_bytes

from ...core._gt import Graph

# A graph property survives copies and views. It is percent-encoded, because a path need not be text.
_PROPERTY = "source_file"


def remember(g: Graph, path: str) -> None:
    g.graph_properties[_PROPERTY] = g.new_graph_property("string", quote(os.fsencode(os.path.realpath(path))))


def origin(g: Graph) -> str | None:
    if _PROPERTY not in g.graph_properties:
        return None
    return os.fsdecode(unquote_to_bytes(str(g.graph_properties[_PROPERTY])))
