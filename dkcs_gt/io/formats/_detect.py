"""Which format a text is in: by what it holds, and by its name only where that says nothing."""

import re

from ...core._errors import InputError
from .._vocabulary import named_ends, paired_ends
from ..sources._text import Text, spell
from ..tables._adjlist import NETWORKX
from ._metis import looks_like_metis
from ._mtx import BANNER

_LOOKED_AT = 1 << 18
_XML = re.compile(rb"\s*<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|graph)[\s>])", re.IGNORECASE)
_XML_ROOT = re.compile(rb"<(?:\w+:)?(graphml|gexf)[\s>/]", re.IGNORECASE)
_SIGNATURES = {
    "json": re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{"\]])'),
    "adjlist": re.compile(NETWORKX.pattern + rb"(?!(?s:.*) \{.*\}\n)"),  # whose rows have no attributes
    "pajek": re.compile(rb'(?i)([%#].*\n|[^%#"\n][^"\n]*\n|\n){0,1000}?[ \t]*\*(network\s|vertices[ \t]+\d)'),
    "gml": re.compile(rb'(?i)\A(\s*(#.*\n|[a-z]\w*[ \t]+("[^"]*"|[\d.]+)\s)){0,200}\s*graph\s*\['),
    "dimacs": re.compile(rb"\A([ \t]*([c%].*)?\n){0,10000}[ \t]*p[ \t]+[A-Za-z]\S*[ \t]+\d+[ \t]+\d+\s"),
}
# A size line and pairs, under no banner.
_BARE_MTX = re.compile(
    rb"(?:[ \t]*(?:%.*)?\n){0,1000}[ \t]*(\d+)[ \t]+\1[ \t]+\d+[ \t]*\n([ \t]*\d+[ \t]+\d+[ \t]*\n)?"
)
# Formats that would otherwise pass for edge lists.
_FOREIGN = {
    "a web page": rb"(?i)\s*(<!--[^>]*>\s*)?<(!doctype html|html|head|body)\b",
    "in the DOT format": rb'(?i)(\s*(//|#|/\*).*\n){0,50}\s*(strict\s+)?(di)?graph(\s+(\w+|"[^"\n]*"))?\s*\{',
    "an adjacency list with several lines to a vertex": rb"(#.*\n){0,50}\S+ \d+\n\S+ \{.*\}\n",
    "in the LGL format": rb"# \S+\n(?:.*\n){0,100}?([^#\s]+)(?: [\d.]+)?\n(?:.*\n){0,100}?# \1\n",
    "a list of Python tuples": rb"\[?\([^(),\t\n]+,([^()\t\n]+\),?\n *| [^()\t\n]+\),? )\(",
    "not JSON, as json.dump writes it, but a dictionary as Python prints it": rb"\s*\[?\s*\{\s*'[^'\n]*':",
    "in UCINET's DL format": rb"(?i)\s*dl[\s,]+n[rcm]?\s*=",
    "in the GDF format": rb"(?i)\s*nodedef>",
    "in LEDA's format": rb"(\s*#.*\n){0,50}\s*LEDA\.GRAPH",
    "in Tulip's format": rb"\s*\(tlp\s",
    "in the VNA format": rb"(?i)\s*\*(node|tie) data",
    "a Git LFS pointer to a file that was not fetched": rb"version https://git-lfs",
    "a PDF document": rb"%PDF-",
}
_NOT_EDGE_LISTS = {".lgl": "in the LGL format", ".tgf": "in the Trivial Graph Format"}


def detect(text: Text, extension: str) -> str | None:
    """The format's name, or ``None`` for a table of rows and columns."""
    start = text.start[:_LOOKED_AT]
    foreign = next((name for name, pattern in _FOREIGN.items() if re.match(pattern, start)), None)
    if foreign is None and _XML.match(start):
        if root := _XML_ROOT.search(start):
            return root[1].lower().decode()
        foreign = None if extension in (".graphml", ".gexf") else "XML other than GraphML and GEXF"
    if foreign := foreign or _NOT_EDGE_LISTS.get(extension):
        raise InputError(f"it is {foreign}, which cannot be read as a graph; export an edge list or GraphML")
    if re.match(rb"(#.*\n){0,50}([^\s:]+:( +[^\s:]+)* *\n){3}", start):
        raise InputError(
            "it looks like an adjacency list; --format adjlist reads each row as a vertex and its neighbours"
        )
    if BANNER.match(start):
        return "mtx"
    for format, signature in _SIGNATURES.items():
        if signature.match(start):
            return format
    if extension == ".sif":  # Pathway Commons extends it with a header and further columns
        names = spell(start.partition(b"\n")[0]).split("\t")
        if (named_ends(names) or paired_ends(names)) == (0, 2) and not any(map(str.isdigit, "".join(names))):
            return None
    if extension in (".gml", ".graphml", ".gexf", ".sif", ".adjlist", ".paj"):
        return "pajek" if extension == ".paj" else extension[1:]
    if extension in (".col", ".clq", ".gr", ".dimacs") and re.match(rb"\s*(c\s.*\n\s*c|p\s)", start):
        return "dimacs"
    bare = _BARE_MTX.match(start)
    if bare and (extension == ".mtx" or bare[2]) and not looks_like_metis(text, named=False):
        return "mtx"
    return "metis" if looks_like_metis(text, named=extension in (".graph", ".metis", ".chaco")) else None
