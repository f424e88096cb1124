"""What `solve` and `run` return. Tables are lists of dicts, which pandas.DataFrame takes."""

import csv
import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._arrays import Vector

Rows = list[dict[str, Any]]

_TEXT_COLUMNS = {"problem", "algorithm", "start_label", "status", "note", "doubt", "fingerprint"}


def _cell(column: str, text: str) -> object:
    if not text:
        return None
    if column not in _TEXT_COLUMNS:
        for number in (int, float):
            try:
                return number(text)
            except ValueError:
                pass
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text


def read_rows(path: Path) -> Rows:
    """An empty cell is None."""
    with path.open(encoding="utf-8", newline="") as file:
        return [
            {key: _cell(key, text) for key, text in row.items()} for row in csv.DictReader(file)
        ]


def _unpacked(rows: Rows) -> Rows:
    """Until a folder is finished, the named quantities share one cell, as "NAME=VALUE ..."."""
    cells = [dict(pair.split("=") for pair in (row.pop("named") or "").split()) for row in rows]
    names = sorted({name for cell in cells for name in cell})
    return [
        row | {name: _cell(name, cell.get(name, "")) for name in names}
        for row, cell in zip(rows, cells, strict=True)
    ]


class Result(SimpleNamespace):
    """One run. Each column of runs.csv is an attribute, and is None where it does not apply."""

    status: str
    x: Vector
    y: Vector
    z: Vector
    trace: Rows  #: a row for each iterate, if `solve` was given trace=True

    def __repr__(self) -> str:
        shown = (
            f"{key}={value!r}"
            for key, value in vars(self).items()
            if key != "trace" and value is not None
        )
        return f"Result({', '.join(shown)})"


class Results:
    """A results folder. `rows` is read at once, and each other table when it is first used."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).absolute()
        rows = read_rows(self.folder / "runs.csv")
        is_packed = bool(rows) and all(isinstance(row.get("named", 0), str | None) for row in rows)
        self.rows = _unpacked(rows) if is_packed else rows

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        return f"<{len(self.rows)} runs in {self.folder}>"

    @cached_property
    def summary(self) -> Rows:
        """A row for each problem and algorithm."""
        return read_rows(self.folder / "summary.csv")

    @cached_property
    def reached(self) -> Rows:
        """A row for each tolerance that a run met."""
        return read_rows(self.folder / "reached.csv")

    @cached_property
    def traces(self) -> Rows:
        """A row for each iterate that was kept, with its problem, algorithm and start."""
        return [point | key for key, points in self._files("traces") for point in points]

    @cached_property
    def answers(self) -> Rows:
        """A row for each answer that `keep_x` kept, with the array `x`."""
        return [
            key | {"x": np.array([entry["x"] for entry in entries], float)}
            for key, entries in self._files("answers")
        ]

    def _files(self, kind: str) -> Iterator[tuple[dict[str, Any], Rows]]:
        for row in self.rows:
            path = self.folder / kind / f"{row['fingerprint']}-{row['start']}.csv"
            if path.exists():
                key = ("problem", "algorithm", "start", "start_label")
                yield {name: row.get(name) for name in key}, read_rows(path)
