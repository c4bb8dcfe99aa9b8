"""Families of games, cross-checks and experiments, and the workers that run them."""
