"""Pictures of arenas, plays and frontiers, and the report that holds them."""
