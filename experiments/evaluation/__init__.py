"""The paper's algorithms against the optimum: ``python -m experiments.evaluation``."""
