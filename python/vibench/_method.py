"""Calling a Python method for the library."""

import sys
import time
import traceback
from collections.abc import Callable
from functools import partial
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from typing import Any

from . import _abi, _model, _random
from ._definitions import Definition
from ._errors import Undefined, Unsupported, one_line, show_traceback
from ._library import library
from ._run import EndedRun, Run


class _ImportTimer:
    """A finder that takes imports off a run's clock: those inside a method, and the parts that
    NumPy and SciPy load on first use."""

    def __init__(self, run: int) -> None:
        self._run = run
        self._is_timing = False

    def __enter__(self) -> None:
        sys.meta_path.insert(0, self)

    def __exit__(self, *_: object) -> None:
        sys.meta_path[:] = [finder for finder in sys.meta_path if finder is not self]

    def off_the_clock(self, function: Callable[..., Any], *arguments: object) -> Any:
        was_timing, self._is_timing = self._is_timing, True
        began = time.perf_counter()
        try:
            return function(*arguments)
        finally:
            self._is_timing = was_timing
            # Inside a problem's function the caller may be the referee, whose clock is stopped.
            in_problem = any(at.f_globals is vars(_model) for at, _ in traceback.walk_stack(None))
            if self in sys.meta_path and not was_timing and not in_problem:
                library().vib_python_discount(self._run, time.perf_counter() - began)

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if self._is_timing or name in sys.modules:
            return None
        spec: ModuleSpec | None = self.off_the_clock(find_spec, name)
        if spec and hasattr(spec.loader, "exec_module"):
            spec.loader = _TimedLoader(spec.loader, self)
        return spec


class _TimedLoader(Loader):
    """Stands in for a module's own loader until the module runs."""

    def __init__(self, own: Any, timer: _ImportTimer) -> None:
        self._own, self._timer = own, timer

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)

    def create_module(self, spec: ModuleSpec) -> Any:
        return self._timer.off_the_clock(self._own.create_module, spec)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._own
        self._timer.off_the_clock(self._own.exec_module, module)


def _end(run: int, status: bytes, error: BaseException, definition: Definition) -> int:
    """Reading the source for the note is no work of the method's."""
    began = time.perf_counter()
    note = one_line(error, definition.function, _abi.NOTE_SIZE)
    if status == b"error":
        show_traceback(error)
    library().vib_python_discount(run, time.perf_counter() - began)
    return int(library().vib_run_end(run, library().vib_status_from_name(status), b"%s", note))


def solve(
    definition: Definition, read: Callable[[int], dict[str, object]], run: int, args: int, w: int
) -> int:
    """A vib_algorithm's `solve`. No exception may leave it."""
    given = None
    try:
        began = time.perf_counter()
        given = Run(run, w)
        _random.seed_globals(given._run.seed, _random.Stream.GLOBAL_IN_RUN)
        method = partial(definition.function, **read(args))
        library().vib_python_discount(run, time.perf_counter() - began)
        with _ImportTimer(run):
            return given._finish(method)
    except Undefined as error:
        return _end(run, b"domain_error", error, definition)
    except Unsupported as error:
        return _end(run, b"unsupported", error, definition)
    except BaseException as error:
        return _end(run, b"error", error, definition)
    finally:
        if given is not None:
            given.__class__ = EndedRun
