"""The exact solver: bounds, reductions and a search, and the profile and the modules on top of them."""
