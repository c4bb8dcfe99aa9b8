"""Z3, PySAT and outside solver programs. Nothing here knows what a game is."""
