"""A file or folder per format, and one table of them."""
