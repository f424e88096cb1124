"""Importing a plug-in, and describing it to the library."""

import gc
import importlib.util
import io
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import nullcontext, redirect_stdout
from ctypes import POINTER, addressof, pointer
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any

from . import _abi, _build, _fingerprint, _generators, _method
from ._definitions import Definition
from ._errors import Error, fail
from ._library import library
from ._process import flush_files

SCRIPT_PREFIX = "python:"


def _read_arguments(definition: Definition, args: int) -> dict[str, object]:
    return {
        each.name: each.read(os.fsdecode(library().vib_arg_text(args, each.name.encode())))
        for each in definition.parameters
    }


def _info(definition: Definition) -> _abi.vib_info:
    def text(value: str | None) -> bytes | None:
        return None if value is None else os.fsencode(value)

    rows = [
        _abi.vib_param(
            text(each.name), each.type, text(each.default), text(each.range), text(each.help)
        )
        for each in definition.parameters
    ]
    table = (_abi.vib_param * (len(rows) + 1))(*rows)
    return _abi.vib_info(text(definition.name), text(definition.summary), table)


def _describe(definitions: Iterable[Definition]) -> _abi.vib_plugin:
    algorithms, problems = [], []
    for each in definitions:
        read = partial(_read_arguments, each)
        if each.kind == "algorithm":
            solve = _abi.SolveFunction(partial(_method.solve, each, read))
            algorithms.append(pointer(_abi.vib_algorithm(_info(each), solve, f_only=each.f_only)))
        else:
            build = _abi.BuildFunction(partial(_build.build, each, read))
            problems.append(pointer(_abi.vib_problem_type(_info(each), build)))
    return _abi.vib_plugin(
        _abi.PLUGIN_VERSION,
        (POINTER(_abi.vib_algorithm) * (len(algorithms) + 1))(*algorithms),
        (POINTER(_abi.vib_problem_type) * (len(problems) + 1))(*problems),
        b"Python",
    )


def _warn_of_generators(definitions: Iterable[Definition]) -> None:
    for each in definitions:
        if each.kind == "algorithm" and (warning := _generators.warning_about(each)):
            print(f"vibench: warning: {warning}", file=sys.stderr)


def _users_modules() -> dict[str, Path]:
    modules = list(sys.modules.items())
    return {name: at for name, module in modules if (at := _fingerprint.users_place(module))}


@cache
def _forget_callers_modules() -> None:
    """Once, so that a plug-in gets its modules as they are now, not as a notebook imported them."""
    for name, place in _users_modules().items():
        if name != "__main__" and place.suffix != ".so":
            del sys.modules[name]


def _search_first(folder: Path) -> None:
    """As for a script. A module of the same name from another plug-in's folder gives way."""
    for name, place in _users_modules().items():
        package = folder / name.split(".")[0]
        own = [each.resolve() for each in (package, package.with_suffix(".py")) if each.exists()]
        if own and not any(map(place.resolve().is_relative_to, own)):
            del sys.modules[name]
    sys.path.insert(0, str(folder))


def _import(path: Path, by_name: bool) -> ModuleType:
    """A plug-in given by name is one file, which may be named after the package that it wraps."""
    if not by_name:
        _search_first(path.parent)
    name = path.stem
    known = sys.modules.get(name)
    if known and Path(getattr(known, "__file__", None) or "").resolve() == path:
        return known
    if known or by_name or not name.isidentifier():
        name = f"vibench_plugin_{len(sys.modules)}"
    spec = importlib.util.spec_from_file_location(name, path)
    if not spec or not spec.loader:
        raise Error(f"{path} cannot be imported")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Loader:
    """A vib_host's `load`, for one command."""

    def __init__(self, from_script: Mapping[Definition, int]) -> None:
        """`from_script` gives each function's fingerprint."""
        self._fingerprints = from_script
        self._from_script = {SCRIPT_PREFIX + each.name: each for each in from_script}
        self._described: list[_abi.vib_plugin] = []
        self._added: set[tuple[str, int]] = set()
        self._process = os.getpid()

    def _is_trial(self) -> bool:
        """The library first tries an import in a worker."""
        return os.getpid() != self._process

    def _find(self, origin: str, path: bytes | None) -> tuple[list[Definition], int]:
        if path is None:
            if origin not in self._from_script:
                raise Error(
                    "that function is a script's or notebook's: give it to vibench.solve there"
                )
            return [self._from_script[origin]], self._fingerprints[self._from_script[origin]]
        file = Path(os.fsdecode(path)).resolve()
        _forget_callers_modules()
        before = _users_modules()
        with redirect_stdout(io.StringIO()) if self._is_trial() else nullcontext():
            module = _import(file, by_name="/" not in origin and not origin.endswith(".py"))
        definitions = [each for each in vars(module).values() if isinstance(each, Definition)]
        if not definitions:
            raise Error("not a plug-in: it has no @vibench.algorithm or @vibench.problem")
        imported = [
            name for name, at in _users_modules().items() if at not in (file, before.get(name))
        ]
        return definitions, _fingerprint.of_file(str(file), imported)

    def __call__(
        self, origin: bytes, path: bytes | None, entry: Any, contents: Any, error: int
    ) -> bool:
        try:
            definitions, contents[0] = self._find(os.fsdecode(origin), path)
            # One plug-in may import another's definitions.
            found = {(each.name, id(each.function)): each for each in definitions}
            new = [each for key, each in found.items() if key not in self._added]
            self._described.append(_describe(new))
            self._added.update(found)
            if not self._is_trial():
                _warn_of_generators(new)
        except BaseException as cause:
            fail(error, cause)
            library().vib_fail_within(error, b"%s", origin)
            return False
        entry[0] = addressof(self._described[-1])
        flush_files()
        gc.freeze()  # or some run would pay for the collector's first walk over all the imports
        return True
