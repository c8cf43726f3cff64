"""Scripts that regenerate everything in ``figures/``. Run one as ``python -m experiments.NAME``."""
