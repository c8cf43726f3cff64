"""Edge lists and matrices: separators, headers, columns and numbers."""
