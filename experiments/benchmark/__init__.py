"""Speed, growth and scale: ``python -m experiments.benchmark``."""
