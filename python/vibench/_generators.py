"""Finding a random generator of a method's own, whose draws do not follow from the run's seed."""

import dis
import random
import sys
import types
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import dropwhile, islice

import numpy as np

from ._definitions import Definition
from ._errors import is_users
from ._fingerprint import instructions, is_users_module

_KINDS = (np.random.Generator, np.random.RandomState, np.random.BitGenerator, random.Random)
_SEEDED_FOR_EACH_RUN = (vars(random)["_inst"], vars(np.random.mtrand)["_rand"])
_HOLDERS = (Definition, types.SimpleNamespace)
_MAKERS = {"default_rng", "RandomState", "Random", "SystemRandom"}
_MAKERS |= {"MT19937", "PCG64", "PCG64DXSM", "Philox", "SFC64"}
_CONSTANT_STEPS = {"LOAD_CONST", "LOAD_SMALL_INT", "KW_NAMES", "PUSH_NULL", "EXTENDED_ARG"}
_MOST_ITEMS = 100  # looked at in one container, which may be a large table of data


def _named_values(function: types.FunctionType) -> dict[str, object]:
    """Its globals that it uses, what it closes over, and its defaults."""
    code = function.__code__
    loads = (at for at in instructions(code) if at.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    values = {at.argval: function.__globals__.get(at.argval) for at in loads}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not yet assigned
            values[name] = cell.cell_contents
    last_first = code.co_varnames[: code.co_argcount][::-1], (function.__defaults__ or ())[::-1]
    return values | dict(zip(*last_first, strict=False)) | (function.__kwdefaults__ or {})


def _makers_called(steps: list[dis.Instruction], values: dict[str, object]) -> Iterator[str]:
    """Those that are given no seed, or one that is the same in every run."""

    def loaded(step: dis.Instruction) -> str:
        return step.argval if step.opname.startswith("LOAD_") and type(step.argval) is str else ""

    def is_constant(step: dis.Instruction) -> bool:
        return step.opname in _CONSTANT_STEPS or isinstance(values.get(loaded(step)), int)

    for place, step in enumerate(steps):
        reseeds = place > 0 and (loaded(steps[place - 1]), loaded(step)) == ("random", "seed")
        if reseeds or (loaded(step) in _MAKERS and not is_constant(step)):
            following = next(dropwhile(is_constant, steps[place + 1 :]), step)
            if following.opname.startswith(("CALL", "PRECALL")):
                yield f"{loaded(step)}()"


class _Search:
    def __init__(self) -> None:
        self.seen: dict[int, object] = {}

    def within(self, value: object, name: str, attributes: set[str]) -> Iterator[str]:
        """Of a module, only the `attributes` that the code at hand names are followed."""
        if isinstance(value, types.ModuleType):
            if is_users_module(value):
                for key in sorted(attributes & vars(value).keys()):
                    yield from self.within(vars(value)[key], key, attributes - {key})
        elif id(value) not in self.seen:
            self.seen[id(value)] = value
            if isinstance(value, _KINDS):
                yield from [] if value in _SEEDED_FOR_EACH_RUN else [f"`{name}`"]
            elif isinstance(value, types.FunctionType) and is_users(value.__code__.co_filename):
                yield from self._within_function(value)
            else:
                for part in _parts(value):
                    yield from self.within(part, name, attributes)

    def _within_function(self, function: types.FunctionType) -> Iterator[str]:
        steps, values = list(instructions(function.__code__)), _named_values(function)
        yield from _makers_called(steps, values)
        attributes = {at.argval for at in steps if at.opname in ("LOAD_ATTR", "LOAD_METHOD")}
        for name, value in values.items():
            yield from self.within(value, name, attributes)


def _parts(value: object) -> list[object]:
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, list | tuple | dict):
        return list(islice(value.values() if isinstance(value, dict) else value, _MOST_ITEMS))
    if isinstance(value, types.MethodType | types.BuiltinMethodType):
        return [value.__self__]
    kind = value if isinstance(value, type) else type(value)
    if kind in _HOLDERS or is_users_module(sys.modules.get(kind.__module__)):
        return [*getattr(value, "__dict__", {}).values(), *kind.__mro__]
    return [getattr(value, "__wrapped__", None)]  # as by functools.cache, or a compiler


def warning_about(method: Definition) -> str | None:
    """The first generator that it refers to, also through the user's other functions."""
    with suppress(Exception):  # a user's object may do anything when it is looked at
        for found in _Search().within(method.function, method.name, set()):
            return (
                f"{method.name} has random numbers of its own, from {found}, which do not follow "
                "from the seed and the start: draw from run.rng"
            )
    return None
