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
LAYOUTS = ("edgelist", "matrix", "two-mode")  # of a table or an array, whatever holds it
NEGATIVES = ("drop", "absolute")
OUTPUT_FORMATS = ("edgelist", "csv", "tsv", "graphml", "gml", "gt")
