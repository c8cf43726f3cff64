"""One module for each named format, and the choice among them."""
