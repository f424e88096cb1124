"""The decorators. A function's signature gives its parameter table, its docstring the summary."""

import inspect
import os
import sys
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, overload

import numpy as np

from . import _abi

Function = Callable[..., Any]
Kind = Literal["algorithm", "problem"]


def as_word(value: object) -> str:
    """A value as the command line takes it."""
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def escaped(value: object) -> str:
    """The same, for a place where commas separate values."""
    return as_word(value).replace("\\", "\\\\").replace(",", "\\,")


@dataclass(frozen=True)
class Parameter:
    """A row of a parameter table, and how its text becomes the function's argument."""

    name: str
    type: int
    default: str | None
    range: str | None
    help: str
    read: Callable[[str], object]


def _read_path(text: str) -> Path | None:
    return Path(text) if text else None


def _parameter(given: inspect.Parameter, annotation: Any) -> Parameter:
    notes: list[str] = []
    if typing.get_origin(annotation) is Annotated:
        annotation, *extras = typing.get_args(annotation)
        notes = [extra for extra in extras if isinstance(extra, str)]
    ranges = [note for note in notes if note[:1] in "([" and note[-1:] in ")]" and "," in note]
    help_text = " ".join(note for note in notes if note not in ranges) or given.name
    default = None if given.default is given.empty else as_word(given.default)
    row = partial(Parameter, given.name, help=help_text)

    if annotation is given.empty and default is not None:
        annotation = type(given.default)
    is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
    if is_union and set(typing.get_args(annotation)) == {Path, type(None)}:
        annotation = Path
    if annotation is bool or typing.get_origin(annotation) is Literal:
        choices = {as_word(each): each for each in typing.get_args(annotation) or (True, False)}
        return row(_abi.PARAM_CHOICE, default, "|".join(choices), read=choices.__getitem__)
    if isinstance(annotation, type) and issubclass(annotation, Path):
        return row(_abi.PARAM_FILE, "" if given.default is None else default, None, read=_read_path)
    if isinstance(annotation, type) and issubclass(annotation, int | np.integer):
        return row(_abi.PARAM_INT, default, (*ranges, "(-inf,inf)")[0], read=int)
    if isinstance(annotation, type) and issubclass(annotation, float):
        return row(_abi.PARAM_REAL, default, (*ranges, "[-inf,inf]")[0], read=float)
    raise TypeError(
        f"the parameter '{given.name}' must be a float, an int, a bool, a pathlib.Path, "
        "or a typing.Literal that lists its choices"
    )


def _innermost(function: Function) -> Function:
    """Past decorators and partials."""
    function = inspect.unwrap(function)
    return _innermost(function.func) if isinstance(function, partial) else function


def _scope(function: Function) -> dict[str, Any]:
    """Where the function behind a callable was written."""
    function = _innermost(function)
    if not inspect.isroutine(function):
        is_class = isinstance(function, type)
        function = _innermost(getattr(function, "__init__" if is_class else "__call__"))
    return getattr(function, "__globals__", {})


def _signature(function: Function) -> inspect.Signature:
    """The annotations that we do not read may name what is imported for type checkers alone."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def _annotation(given: inspect.Parameter, scope: dict[str, Any]) -> Any:
    """It is text under `from __future__ import annotations`, and may be quoted besides."""
    annotation = getattr(given.annotation, "__forward_arg__", given.annotation)
    names = {"Annotated": Annotated, "Literal": Literal, "Path": Path} | scope
    for _ in range(2):
        try:
            annotation = eval(annotation, names) if isinstance(annotation, str) else annotation
        except NameError as error:
            raise TypeError(
                f"the annotation of '{given.name}' needs its names at the top of the file: {error}"
            ) from None
    return annotation


def _parameters(function: Function, kind: Kind) -> tuple[Parameter, ...]:
    given = list(_signature(function).parameters.values())
    if not given or given[0].default is not given[0].empty:
        first = "run" if kind == "algorithm" else "rng"
        raise TypeError(f"the first parameter of every {kind} is `{first}`, with no default")
    return tuple(
        _parameter(each, _annotation(each, _scope(function)))
        for each in given[1:]
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    )


@dataclass(frozen=True, eq=False, repr=False)
class Definition:
    """An algorithm or a problem in Python. `str` gives its spec, and a call calls the function."""

    function: Function
    kind: Kind
    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    f_only: bool = False
    settings: Mapping[str, object] = field(default_factory=dict)

    def using(self, /, **settings: object) -> "Definition":
        """The same with some parameters set, for `solve` and `run`: `forward.using(step=0.2)`."""
        return replace(self, settings={**self.settings, **settings})

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **{**self.settings, **keywords})

    def __repr__(self) -> str:
        settings = ",".join(f"{key}={escaped(value)}" for key, value in self.settings.items())
        return f"{self.name}:{settings}" if settings else self.name


def define(
    function: Function, kind: Kind, name: str | None = None, f_only: bool = False
) -> Definition:
    if not callable(function):
        raise TypeError(f"{function!r:.60} is not a function")
    own_name = getattr(function, "__name__", "")
    name = name or (own_name.strip("_").replace("_", "-") if own_name.isidentifier() else kind)
    described = _innermost(function) if function.__doc__ == partial.__doc__ else function
    paragraph = (inspect.getdoc(described) or "").split("\n\n")[0]
    summary = " ".join(paragraph.split()).removesuffix(".") or f"A Python {kind}"
    return Definition(function, kind, name, summary, _parameters(function, kind), f_only)


@overload
def algorithm(
    function: Function, /, *, name: str | None = None, f_only: bool = False
) -> Definition: ...
@overload
def algorithm(
    *, name: str | None = None, f_only: bool = False
) -> Callable[[Function], Definition]: ...
def algorithm(
    function: Function | None = None, /, *, name: str | None = None, f_only: bool = False
) -> Definition | Callable[[Function], Definition]:
    """Makes an algorithm of `function(run, **parameters)`, which returns x or (x, y, z).

    With `f_only`, the method declares that it uses F alone, and is refused the Jacobian.
    """
    decorate = partial(define, kind="algorithm", name=name, f_only=f_only)
    return decorate if function is None else decorate(function)


@overload
def problem(function: Function, /, *, name: str | None = None) -> Definition: ...
@overload
def problem(*, name: str | None = None) -> Callable[[Function], Definition]: ...
def problem(
    function: Function | None = None, /, *, name: str | None = None
) -> Definition | Callable[[Function], Definition]:
    """Makes a problem of `function(rng, **parameters)`, which returns a `Problem`.

    `rng` is a NumPy Generator that follows from the seed, the problem and the start number.
    """
    decorate = partial(define, kind="problem", name=name)
    return decorate if function is None else decorate(function)
