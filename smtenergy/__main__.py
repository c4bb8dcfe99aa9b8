"""`python -m smtenergy` is the command line."""

from smtenergy.cli.main import entry

if __name__ == "__main__":
    entry()
