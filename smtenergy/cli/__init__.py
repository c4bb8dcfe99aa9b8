"""The command line: one file per command, and one table of them in `main`."""
