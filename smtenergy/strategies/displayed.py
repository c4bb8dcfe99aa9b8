"""The hook by which Jupyter asks a result to show itself."""

from typing import Any


class Displayed:
    """A result that has an outline in `reports`. The pictures are loaded only when it is shown."""

    def _repr_html_(self: Any) -> str:
        from smtenergy.reports.notebook import result_html

        return result_html(self)
