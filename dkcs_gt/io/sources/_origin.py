"""Which files a graph was read from, so that no answer is written over them."""

import os
from urllib.parse import quote, unquote_to_bytes

from ...core._gt import Graph

# A graph property survives copies and views. It is percent-encoded, because a path need not be text.
_PROPERTIES = {"input file": "source_file", "node table": "nodes_file", "list of names": "names_file"}


def remember(g: Graph, paths: dict[str, str | None]) -> None:
    for role, path in paths.items():
        if path is not None:
            g.graph_properties[_PROPERTIES[role]] = g.new_graph_property(
                "string", quote(os.fsencode(os.path.realpath(path)))
            )


def origins(g: Graph | None) -> dict[str, str | None]:
    return {
        role: os.fsdecode(unquote_to_bytes(str(g.graph_properties[name])))
        for role, name in _PROPERTIES.items()
        if g is not None and name in g.graph_properties
    }
