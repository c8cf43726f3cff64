"""Private: the frozen objects that the public functions return, in the caller's labels and weights."""
