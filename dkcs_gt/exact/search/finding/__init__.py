"""Heuristics that look for better sets during a search. No proof rests on them."""
