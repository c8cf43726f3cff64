"""The names of the formats. This module imports nothing, so a command's help can list them."""

LAYOUTS = ("edgelist", "matrix", "two-mode")  # of a table or an array, whatever holds it
# Each of these has a function read_NAME in formats/_NAME.py. The first kind takes a Text, and the second a Stream.
TEXT_FORMATS = ("dimacs", "gexf", "gml", "graphml", "json", "metis", "mtx", "pajek", "sif")
BINARY_FORMATS: dict[str, tuple[bytes, tuple[str, ...]]] = {  # how each starts, and its extensions
    "xlsx": (b"PK", (".xlsx",)),
    "gt": ("⛾ gt".encode(), (".gt",)),
    "mat": (b"MATLAB 5.0 MAT-file", (".mat",)),
    "numpy": (b"\x93NUMPY", (".npy", ".npz")),
    "parquet": (b"PAR1", (".parquet",)),
}
FORMATS = (*LAYOUTS, "csv", "tsv", "blanks", "adjlist", *TEXT_FORMATS, *BINARY_FORMATS)
NEGATIVES = ("drop", "absolute")
OUTPUT_FORMATS = ("edgelist", "csv", "tsv", "graphml", "gml", "gt")
