"""Arrays on their way between the user and the library. They are checked, and always copied."""

import sys
from collections.abc import Sequence
from ctypes import c_double, c_int
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._errors import NOT_REAL, Undefined

Vector: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Matrix: TypeAlias = Any  # a NumPy array, or a SciPy sparse array or matrix


def reals_at(address: int, count: int) -> Vector:
    """A view of the library's memory, which must never reach the user."""
    memory: Any = (c_double * count).from_address(address) if count else bytearray()
    return np.frombuffer(memory)


def ints_at(address: int, count: int) -> NDArray[np.intc]:
    """Likewise."""
    memory: Any = (c_int * count).from_address(address) if count else bytearray()
    return np.frombuffer(memory, np.intc)


def _mask(value: object, masked_array: Any) -> Any:
    """The hidden entries of a masked array, or of a list with some inside; None without any."""
    if isinstance(value, masked_array):
        return np.ma.getmaskarray(value)
    if not isinstance(value, list | tuple):
        return None
    if not any(issubclass(kind, (masked_array, list, tuple)) for kind in set(map(type, value))):
        return None
    masks = [_mask(part, masked_array) for part in value]
    return [np.zeros(np.shape(value[0]), bool) if mask is None else mask for mask in masks]


def reals(value: object, what: str) -> Vector:
    """Masked entries become NaN. Single precision is refused: it would pass for a stall."""
    if value is None:
        raise TypeError(f"{what} is None, not an array")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{what} has parts of different shapes") from None
    if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and array.itemsize < 8):
        if array.dtype.kind == "c" and array.imag.any():
            raise TypeError(f"{what} {NOT_REAL}")
        raise TypeError(f"{what} has dtype {array.dtype}, not float64")
    # Until NumPy has loaded that module, which takes time, there is no masked array.
    if array is not value and "numpy.ma" in sys.modules:
        mask = _mask(value, np.ma.MaskedArray)
        array = array if mask is None else np.where(mask, np.nan, array)
    return array.astype(np.float64, copy=False)


def _check_shape(found: tuple[int, ...], wanted: tuple[int, ...], what: str) -> None:
    if found != wanted:
        raise ValueError(f"{what} has shape {found}, not {wanted}")


def shaped(value: object, shape: tuple[int, ...], what: str) -> Vector:
    """A first dimension of 1 may be left out."""
    array = reals(value, what)
    if shape[:1] == (1,) and array.shape == shape[1:]:
        return array.reshape(shape)
    _check_shape(array.shape, shape, what)
    return array


def broadcast(value: object, size: int, what: str) -> Vector:
    """A new vector, from a vector or from one number for every entry."""
    array = reals(value, what)
    return np.full(size, array) if array.ndim == 0 else shaped(array, (size,), what).copy()


def is_sparse(matrix: Matrix) -> bool:
    return hasattr(matrix, "tocoo")


class Entries(NamedTuple):
    rows: Indices
    cols: Indices
    values: Vector

    @staticmethod
    def of(matrix: Matrix, shape: tuple[int, int], what: str) -> "Entries":
        """What a sparse matrix stores, or what is not zero in a dense one."""
        if not is_sparse(matrix):
            dense = shaped(matrix, shape, what)
            rows, cols = np.nonzero(dense)
            return Entries(rows, cols, dense[rows, cols])
        _check_shape(matrix.shape, shape, what)
        stored = matrix.tocoo()
        rows, cols = stored.row.astype(np.int64), stored.col.astype(np.int64)
        return Entries(rows, cols, reals(stored.data, what))

    def above(self, lower: "Entries", own_rows: int) -> "Entries":
        parts = zip(self, lower._replace(rows=lower.rows + own_rows), strict=True)
        return Entries(*(np.concatenate(part) for part in parts))


class Pattern:
    """The fixed places of a derivative's entries, which the library needs in advance."""

    def __init__(self, shape: tuple[int, int], what: str, samples: Sequence[Matrix] | None) -> None:
        """Every place that a sample uses, and a square's diagonal. No samples means all places."""
        self.shape, self.what = shape, what
        self.is_full = samples is None
        self.count = shape[0] * shape[1]
        if samples is not None:
            found = [self._keys(Entries.of(sample, shape, what)) for sample in samples]
            diagonal = np.arange(shape[0] if shape[0] == shape[1] else 0) * (shape[1] + 1)
            self.keys = np.unique(np.concatenate([diagonal, *found]))
            self.count = len(self.keys)

    def _keys(self, entries: Entries) -> Indices:
        return entries.rows * self.shape[1] + entries.cols

    def entries(self) -> Entries:
        keys = np.arange(self.count) if self.is_full else self.keys
        return Entries(keys // self.shape[1], keys % self.shape[1], np.zeros(self.count))

    def values(self, matrix: Matrix) -> Vector:
        """In the order of `entries`."""
        if self.is_full:
            dense = matrix.toarray() if is_sparse(matrix) else matrix
            return shaped(dense, self.shape, self.what).ravel()
        entries = Entries.of(matrix, self.shape, self.what)
        if not np.isfinite(entries.values).all():
            raise Undefined(f"an entry of {self.what} that is not finite")
        used = entries.values != 0
        keys = self._keys(entries)[used]
        places = np.searchsorted(self.keys, keys)
        strays = keys[np.append(self.keys, -1)[places] != keys]
        if len(strays):
            row, col = divmod(int(strays[0]), self.shape[1])
            raise ValueError(
                f"{self.what} has an entry at [{row}, {col}], outside its pattern: "
                "give `sparsity`, or store zeros there"
            )
        return np.bincount(places, entries.values[used], self.count).astype(np.float64, copy=False)


def entry_count(pattern: _abi.vib_sparse) -> int:
    return int(ints_at(pattern.start, pattern.cols + 1)[-1])


def matrix_from(pattern: _abi.vib_sparse, values: Vector, dense: bool) -> Matrix:
    start = ints_at(pattern.start, pattern.cols + 1)
    rows = ints_at(pattern.row, len(values))
    shape = (pattern.rows, pattern.cols)
    if dense and len(values) == pattern.rows * pattern.cols:
        return values.reshape(shape, order="F")
    if dense:
        matrix = np.zeros(shape)
        matrix[rows, np.repeat(np.arange(pattern.cols), np.diff(start))] = values
        return matrix
    try:
        from scipy.sparse import csc_array
    except ImportError:
        raise ImportError("a sparse matrix needs SciPy: install it, or pass dense=True") from None
    return csc_array((values, rows.copy(), start.copy()), shape=shape)
