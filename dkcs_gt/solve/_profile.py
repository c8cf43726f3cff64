"""The profile."""


class ProfileSolver:
    pass
