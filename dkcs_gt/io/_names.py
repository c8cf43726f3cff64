"""The names of the formats. This module imports nothing, so a command's help can list them."""

FORMATS = (
    "edgelist",
    "csv",
    "tsv",
    "blanks",
    "xlsx",
    "matrix",
    "two-mode",
    "adjlist",
    "mtx",
    "pajek",
    "gml",
    "graphml",
    "gexf",
    "gt",
    "metis",
    "dimacs",
    "sif",
    "json",
    "mat",
    "numpy",
    "parquet",
)
NEGATIVES = ("drop", "absolute")
OUTPUT_FORMATS = ("edgelist", "csv", "tsv", "graphml", "gml", "gt")
