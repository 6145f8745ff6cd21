"""Results: the JSON of a command, with attributes, arrays and a picture."""
import csv
import json
import os
import shutil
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


def _axes(rows: list[dict[str, Any]], beside: list[dict[str, Any]]) -> list[dict[str, float]]:
    """The values of the axes in each row of a sweep, under names that none of those other keys has."""
    names = {axis: axis for axis in (rows[0].get("over", ()) if rows else ())}
    taken = {"error", "period"}.union(*beside)
    for axis in names:
        while names[axis] in taken or (names[axis] != axis and names[axis] in names):
            names[axis] += "_"
    return [{name: row["parameters"][axis] for axis, name in names.items()} for row in rows]


def _cells(row: dict[str, Any]) -> dict[str, Any]:
    """What a row of a sweep holds of the columns of its table."""
    cells = {"index": row["index"], "error": row.get("error", {}).get("reason")}
    cells.update({key: row[key] for key in ("period", "residual") if key in row})
    for leading in row.get("multipliers", [])[1:2]:
        cells["multiplier"] = abs(complex(leading["re"], leading["im"]))
    if "sequence" in row:
        cells.update(crossings=len(row["sequence"]), sequence=" | ".join(row["sequence"]))
    for key in ("stable", "unstable") if "locked" in row else ():
        cells[key] = " ".join(str(each["phase"]) for each in row["locked"] if each["stable"] == (key == "stable"))
    for name, values in zip(row.get("variables", ()), zip(*row.get("samples", {}).get("z", ()))):
        cells.update({f"z_{name}_{k}": value for k, value in enumerate(values)})
    return cells


def _write_table(rows: list[dict[str, Any]], path: str) -> None:
    """Writes the rows of a sweep as CSV, whole or not at all."""
    cells = [_cells(row) for row in rows]
    table = [{**axes, **each} for axes, each in zip(_axes(rows, rows + cells), cells)]
    target = os.path.realpath(path)
    with tempfile.TemporaryDirectory(dir=os.path.dirname(target)) as folder:
        draft = os.path.join(folder, "rows.csv")
        with open(draft, "w", encoding="utf-8", newline="") as out:
            writer = csv.DictWriter(out, list({key: None for row in table for key in row}), lineterminator="\n")
            writer.writeheader()
            writer.writerows(table)
        if os.path.exists(target):
            shutil.copymode(target, draft)
        os.replace(draft, target)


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
        return Result, (dict(self),), vars(self)

    def _write(self, path: str) -> None:
        if self._writer is None:
            raise ValueError("Only the whole result of a call can be saved.")
        self._writer(path)


class Rows(_Pictured, list[Result]):
    """The rows of a sweep, as pandas.DataFrame takes them. Each also has the value of each axis as a key.

    An axis with the name of another key, such as index or model, has an underscore after it.
    """

    def __init__(self, rows: list[dict[str, Any]]) -> None:
        self._stored = rows
        super().__init__(_converted({**axes, **row}) for axes, row in zip(_axes(rows, rows), rows))

    def _write(self, path: str) -> None:
        if path.lower().endswith(".csv"):
            return _write_table(self._stored, path)
        with tempfile.TemporaryDirectory() as folder:
            stored = Path(folder, "rows.jsonl")
            stored.write_text("".join(json.dumps(row, separators=(",", ":")) + "\n" for row in self._stored), "utf-8")
            _process.ask(["merge", str(stored), f"--out={path}"])
