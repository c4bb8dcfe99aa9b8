"""Arenas, bounds and games: what a play is and who wins it. Imports nothing else of ours."""
