"""Results go to standard output, and all else to standard error."""

import json
import sys
from collections.abc import Mapping
from typing import Any

from smtenergy.model.errors import printable

ANSWERED, REJECTED, BAD_INPUT, UNKNOWN = range(4)


def warn(message: str) -> None:
    """One line on standard error."""
    print(f"smtenergy: {printable(message)}", file=sys.stderr)


def print_json(document: Mapping[str, Any]) -> None:
    """The one object that `--json` prints."""
    print(json.dumps(document))
