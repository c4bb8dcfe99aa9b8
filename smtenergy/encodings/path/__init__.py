"""Bounded paths and lassos of a one-player game. encodings/path.md explains the formula."""
