"""Checked certificates as something to play: strategies, plays and controllers."""
