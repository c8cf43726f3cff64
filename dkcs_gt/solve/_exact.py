"""The exact solver."""


class ExactSolver:
    pass
