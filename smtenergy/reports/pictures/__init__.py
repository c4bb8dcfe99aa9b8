"""Pictures of arenas, plays and frontiers."""
