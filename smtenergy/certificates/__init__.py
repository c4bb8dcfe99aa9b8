"""The trusted core: the kinds of certificate, their file and the checker."""
