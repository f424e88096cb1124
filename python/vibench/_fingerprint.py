"""A hash of the code that rows depend on, so that a change reruns them and nothing else does."""

import ast
import dis
import hashlib
import importlib.util
import os
import pickle
import sys
import types
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from importlib import metadata
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

import numpy as np

from ._definitions import Definition
from ._errors import is_users


def _imported_names(source: bytes, package: str) -> Iterator[str]:
    """From every import statement, since one inside a function has not run yet."""
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and (package or not node.level):
                with suppress(ImportError):
                    base = importlib.util.resolve_name(
                        "." * node.level + (node.module or ""), package
                    )
                    yield from (f"{base}.{alias.name}" for alias in node.names)


def _specs(name: str) -> Iterator[ModuleSpec]:
    """Of the packages on the way to a module, and of the module. Nothing is imported."""
    top, *rest = name.split(".")
    with suppress(ImportError, ValueError, KeyError):
        spec = importlib.util.find_spec(top)
        while spec:
            yield spec
            if not rest or not spec.submodule_search_locations:
                return
            folders = list(spec.submodule_search_locations)
            spec = PathFinder.find_spec(f"{spec.name}.{rest.pop(0)}", folders)


class _Sources:
    """The contents of the user's modules and the versions of installed packages, by name."""

    def __init__(self) -> None:
        own = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
        self.found = {"vibench": own, "<python>": str(sys.version_info[:2]).encode()}
        self.add_module("numpy")

    def add_file(self, name: str, path: str, package: str) -> None:
        self.found[name] = Path(path).read_bytes()
        for imported in _imported_names(self.found[name], package):
            self.add_module(imported)

    def add_module(self, name: str) -> None:
        if name.split(".")[0] == "vibench":
            return
        for spec in _specs(name):
            if not spec.has_location or not spec.origin:
                continue
            if not is_users(spec.origin):
                if spec.name not in self.found and spec.name not in sys.stdlib_module_names:
                    self.found[spec.name] = _version(spec.name, spec.origin)
                return
            if spec.name not in self.found:
                self.add_file(spec.name, spec.origin, spec.parent or "")

    def digest(self) -> int:
        parts = sorted((name, hashlib.sha256(text).digest()) for name, text in self.found.items())
        return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest()[:8], "little")


def _version(name: str, origin: str) -> bytes:
    try:
        return metadata.version(name).encode()
    except metadata.PackageNotFoundError:
        return Path(origin).read_bytes() if os.path.isfile(origin) else b""


def of_file(path: str, also_imported: Iterable[str]) -> int:
    sources = _Sources()
    sources.add_file("<plug-in>", path, "")
    for name in also_imported:
        sources.add_module(name)
    return sources.digest()


def instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from instructions(constant)


def users_place(module: object) -> Path | None:
    """The file of a module of the user's, or the folder of a package without __init__.py."""
    fields = getattr(module, "__dict__", {})
    with suppress(KeyError, TypeError):
        for place in [fields["__file__"]] if fields.get("__file__") else fields["__path__"]:
            if os.path.exists(place) and is_users(place):
                return Path(place)
    return None


def is_users_module(module: types.ModuleType | None) -> bool:
    return module is None or module.__name__ == "__main__" or users_place(module) is not None


def _has_users_class(value: object) -> bool:
    return is_users_module(sys.modules.get(type(value).__module__))


def _is_setting(value: object) -> bool:
    """Plain data or the user's own, as opposed to a library's working state."""
    if isinstance(value, dict | list | tuple | set) and type(value).__module__ == "builtins":
        return all(map(_is_setting, value.values() if isinstance(value, dict) else value))
    if isinstance(value, types.FunctionType):
        return is_users(value.__code__.co_filename)
    plain = int | float | complex | str | np.generic | np.ndarray | types.SimpleNamespace
    return value is None or isinstance(value, (plain, partial)) or _has_users_class(value)


def _settings(wrapper: object) -> dict[str, object]:
    """The attributes that a user may have given to a library's function or wrapper."""
    members = getattr(wrapper, "__dict__", {}).items()
    return {key: value for key, value in members if key[:1] != "_" and _is_setting(value)}


def _is_bookkeeping(name: str, value: object) -> bool:
    """What Python itself keeps in a class or module."""
    is_special = name.startswith("__") and name.endswith("__")
    is_code = callable(value) or isinstance(value, classmethod | property)
    return name.startswith(("_abc_", "__annotate")) or (is_special and not is_code)


class _Hasher(pickle.Pickler):
    """Pickles into a hash. The user's functions, classes and modules go by value.

    Their files will not do: a notebook goes on with a module as it was when it was imported.
    """

    def __init__(self) -> None:
        self.hash = hashlib.sha256()
        self.sources = _Sources()
        self.seen: dict[int, int] = {}
        super().__init__(types.SimpleNamespace(write=self.hash.update), protocol=4)
        self.fast = True  # or equal values would differ by which of their parts are shared

    def persistent_id(self, value: object) -> object:
        if isinstance(value, types.CodeType):
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if isinstance(value, Definition):
            return value.function, dict(value.settings), value.f_only
        if isinstance(value, staticmethod | classmethod):
            return (value.__func__,)
        if isinstance(value, property):
            return value.fget, value.fset
        if isinstance(value, types.FunctionType | type | types.ModuleType):
            return self._by_value(value)
        if isinstance(value, np.ndarray) and _has_users_class(value):
            return type(value), np.asarray(value), vars(value)  # its pickle has no attributes
        wrapped = getattr(value, "__wrapped__", None)  # as by functools.cache, or a compiler
        if not isinstance(wrapped, types.FunctionType):
            return None
        if isinstance(value, partial | types.MethodType) or _has_users_class(value):
            return None  # it has state beside the function whose name it took
        return wrapped, _settings(value)

    def _by_value(self, value: types.FunctionType | type | types.ModuleType) -> object:
        if id(value) in self.seen:
            return self.seen[id(value)]
        self.seen[id(value)] = len(self.seen)
        if isinstance(value, types.FunctionType):
            return self._function(value)
        home = value.__module__ if isinstance(value, type) else value.__name__
        if not is_users_module(sys.modules.get(home) if isinstance(value, type) else value):
            self.sources.add_module(home)
            return home, value.__name__
        own = [member for member in vars(value).items() if not _is_bookkeeping(*member)]
        return type(value), getattr(value, "__bases__", ()), own

    def _function(self, value: types.FunctionType) -> object:
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        if not is_users(value.__code__.co_filename):
            self.sources.add_module(value.__module__ or "")
            return value.__module__, value.__qualname__, cells, _settings(value)
        used: dict[str, object] = {}
        for instruction in instructions(value.__code__):
            if instruction.opname == "IMPORT_NAME":
                self.sources.add_module(instruction.argval)
                imported = sys.modules.get(instruction.argval)
                used[instruction.argval] = imported if is_users_module(imported) else None
            elif instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                used[instruction.argval] = value.__globals__.get(instruction.argval)
        if any(used.get(name, True) is None for name in ("globals", "eval", "exec")):
            raise pickle.PicklingError("what it refers to cannot be told from its code")
        return value.__code__, value.__defaults__, value.__kwdefaults__, cells, used, vars(value)


def of_function(definition: Definition) -> int:
    """For a function of a script or notebook: its code, and all the values that it refers to."""
    hasher = _Hasher()
    try:
        hasher.dump((definition.function, definition.f_only))
        hasher.sources.found["<function>"] = hasher.hash.digest()
    except Exception:
        hasher.sources.found["<function>"] = os.urandom(16)  # unknown, so it is always run again
    return hasher.sources.digest()
