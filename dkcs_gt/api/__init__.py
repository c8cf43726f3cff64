"""Private: the public functions by topic. They check arguments, admit the graph and build the results."""
