"""Inner loops, each written once, that run compiled on int64 or as plain exact Python."""
