"""Drawing vertices and edges, as dots and lines or as a matrix, whichever result they belong to."""
