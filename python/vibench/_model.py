"""A vib_model while Python fills it in, and the callbacks that it is given."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from ctypes import CFUNCTYPE, Array, addressof, byref, c_bool, c_void_p, cast
from typing import Any

import numpy as np

from . import _abi
from ._arrays import Entries, Matrix, Pattern, Vector, ints_at, is_sparse, reals_at
from ._definitions import Function
from ._errors import Error, Source, Undefined, fail, means_undefined, one_line
from ._library import library

_RANDOM_SAMPLES = 2
_CAUSE_SIZE = _abi.NOTE_SIZE * 2 // 3  # it shares a note with the reason why the run ended

# What the library points into, for each model that it has not yet freed.
_kept: dict[int, list[object]] = {}
_release = _abi.CleanupFunction(lambda model: _kept.pop(model, None))


class Model:
    def __init__(self, address: int) -> None:
        self.address = address
        self.fields = _abi.vib_model.from_address(address)
        self._fault = _abi.vib_error()
        self._kept = _kept[address] = [self._fault]
        if not library().vib_defer(self.fields.arena, _release, address):
            raise MemoryError
        self.fields.fault = addressof(self._fault)

    def rng(self) -> np.random.Generator:
        return np.random.default_rng(
            [library().vib_rng_below(self.fields.rng, 2**30) for _ in range(4)]
        )

    def call(self, name: str, *arguments: object) -> None:
        """Calls a function that takes the model first and a vib_error last."""
        error = _abi.vib_error()
        if not getattr(library(), name)(self.address, *arguments, byref(error)):
            raise Error(error.message.decode(errors="replace"))

    def keep(self, array: Vector) -> int:
        """The address of a copy that lives as long as the model."""
        self._kept.append(copy := np.array(array, order="C"))
        return int(copy.ctypes.data)

    def keep_table(self, table: "Array[Any]") -> int:
        """Likewise, for a C array and the strings that it points to."""
        self._kept.append(table)
        return addressof(table)

    def triplets(self, entries: Entries) -> _abi.vib_triplets:
        triplets, count = _abi.vib_triplets(), len(entries.values)
        if not library().vib_triplets_reserve(byref(triplets), count, self.fields.arena):
            raise MemoryError
        triplets.count = count
        ints_at(triplets.row, count)[:] = entries.rows
        ints_at(triplets.col, count)[:] = entries.cols
        reals_at(triplets.value, count)[:] = entries.values
        return triplets

    def callback(
        self, body: Callable[..., None], source: Source, *first: Any, is_total: bool = False
    ) -> int | None:
        """A C function of `data` and the arguments of `body`, which calls `source`. They are
        addresses, after any whose C types are given as `first`.

        After any exception but that of an undefined point it fails at once, until the referee
        clears the fault for the next run. A function that `is_total`, such as a projection, has no
        undefined points, so its arithmetic errors are faults.
        """
        fault = self._fault

        def guarded(_data: int, *arguments: float) -> bool:
            try:
                if not fault.code:
                    body(*arguments)
            except BaseException as error:
                if isinstance(error, Undefined) or (means_undefined(error) and not is_total):
                    fault.message = one_line(error, source, _CAUSE_SIZE)
                    return False
                return fail(addressof(fault), error, source, _abi.NOTE_SIZE)
            return not fault.code

        addresses = [c_void_p] * (body.__code__.co_argcount - len(first))
        pointer = CFUNCTYPE(c_bool, c_void_p, *first, *addresses)(guarded)
        self._kept.append(pointer)
        return cast(pointer, c_void_p).value

    def bounds(self, on: range) -> tuple[Vector, Vector]:
        lower, upper = (
            reals_at(each, self.fields.n) for each in (self.fields.lower, self.fields.upper)
        )
        return lower[on.start : on.stop], upper[on.start : on.stop]

    def sample(self, function: Function, on: range, count: int = 1 + _RANDOM_SAMPLES) -> list[Any]:
        """Its values at the start and at points nearby, within the bounds, where it has any."""
        start = reals_at(self.fields.start, self.fields.n)[on.start : on.stop]
        lower, upper = self.bounds(on)
        start = np.clip(start, lower, upper)
        reach = np.maximum(1, abs(start))
        rng = np.random.default_rng(0)
        box = np.maximum(lower, start - reach), np.minimum(upper, start + reach)
        values, errors = [], []
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for k in range(count):
                try:
                    value = function(rng.uniform(*box) if k else start.copy())
                    values.append(value.copy() if is_sparse(value) else value)
                except Exception as error:
                    errors.append(error)
        if not values:
            raise errors[0]
        return values

    def warm_up(self, function: Function, on: range) -> None:
        """Has it do its imports and compiling off the clock. A fault will show again in the run."""
        with suppress(Exception, SystemExit):
            self.sample(function, on, 1)

    def pattern(
        self, function: Function | None, on: range, rows: int, what: str, sparsity: Matrix = None
    ) -> Pattern:
        """That of `sparsity`, or else of the function's values if they are sparse."""
        shape = (rows, len(on))
        if sparsity is not None:
            if function:
                self.warm_up(function, on)
            marks = sparsity.astype(float) if is_sparse(sparsity) else np.array(sparsity, float)
            return Pattern(shape, what, [marks])
        samples = self.sample(function, on) if function else []
        return Pattern(shape, what, samples if samples and all(map(is_sparse, samples)) else None)
