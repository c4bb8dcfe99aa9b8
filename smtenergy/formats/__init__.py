"""One file per file format, and one table of them."""
