"""Results: the JSON of a command, with attributes, arrays and a picture."""
import json
import os
import tempfile
from pathlib import Path
from typing import Any, Callable, Optional, Union

import numpy as np

from . import _process
from ._errors import SaltusError


def _converted(value: Any) -> Any:
    if isinstance(value, dict):
        return Result({key: _converted(item) for key, item in value.items()})
    if not isinstance(value, list):
        return value
    first: Any = value
    while isinstance(first, list) and first:
        first = first[0]
    if first is None or type(first) in (int, float):
        try:
            return np.array(value, dtype=float)
        except (TypeError, ValueError):
            pass  # Rows of different lengths stay a list.
    return [_converted(item) for item in value]


class _Pictured:
    """What can be written to a file, and shown in a notebook."""

    def _write(self, path: str) -> None:
        raise NotImplementedError

    def save(self, path: Union[str, "os.PathLike[str]"]) -> None:
        """Writes a file of the kind that its extension names, such as .svg, .png, .html or .csv."""
        self._write(os.path.abspath(path))

    def _repr_svg_(self) -> Optional[str]:
        with tempfile.TemporaryDirectory() as folder:
            picture = Path(folder, "picture.svg")
            try:
                self.save(picture)
            except (SaltusError, ValueError):
                return None  # A notebook then shows the text.
            return picture.read_text("utf-8")


class Result(_Pictured, dict[str, Any]):
    """A dict whose keys are attributes too. Lists of numbers are NumPy arrays, with NaN for null."""

    _writer: Optional[Callable[[str], None]] = None

    @staticmethod
    def of(data: dict[str, Any], writer: Callable[[str], None]) -> "Result":
        result: Result = _converted(data)
        result._writer = writer
        return result

    def __getattr__(self, key: str) -> Any:
        try:
            return self[key]
        except KeyError:
            raise AttributeError(f"The result has no '{key}'. It has {', '.join(self)}.") from None

    def __dir__(self) -> list[str]:
        return [*self, "save"]

    def __reduce__(self) -> Any:
        return Result, (dict(self),)

    def _write(self, path: str) -> None:
        if self._writer is None:
            raise ValueError("Only the whole result of a call can be saved.")
        self._writer(path)


class Rows(_Pictured, list[Result]):
    """The rows of a sweep, as pandas.DataFrame takes them. Each also has the value of each axis as a key."""

    def __init__(self, rows: list[dict[str, Any]]) -> None:
        self._stored = rows
        super().__init__(
            _converted({**{axis: row["parameters"][axis] for axis in row.get("over", ())}, **row}) for row in rows)

    def _write(self, path: str) -> None:
        with tempfile.TemporaryDirectory() as folder:
            stored = Path(folder, "rows.jsonl")
            stored.write_text("".join(json.dumps(row, separators=(",", ":")) + "\n" for row in self._stored), "utf-8")
            _process.ask(["merge", str(stored), f"--out={path}"])
