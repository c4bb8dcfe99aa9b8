"""One file per method, and one table of them. No engine asks another who wins."""
