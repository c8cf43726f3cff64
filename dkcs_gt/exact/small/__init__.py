"""Stage 3 where a size limit binds: local search and enumeration."""
