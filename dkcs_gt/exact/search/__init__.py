"""Stage 3: branch and bound on the linear relaxation."""
