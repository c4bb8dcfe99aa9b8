"""Questions about a game, answered by running engines and checking what they return."""
