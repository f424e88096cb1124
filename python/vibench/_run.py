"""A method's side of a run."""

import math
import time
from collections.abc import Callable
from ctypes import c_double, c_void_p
from functools import cached_property, partial
from operator import index
from typing import Any, NoReturn, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _random
from ._arrays import Matrix, Vector, entry_count, matrix_from, reals_at, shaped
from ._errors import Undefined, Unsupported
from ._library import library

_MISMATCH = (TypeError, ValueError, BufferError, NotImplementedError)
_PLAIN = np.ndarray  # the buffer of a subclass may not be all, as that of a masked array is not


class ProjectionFailed(Exception):
    """Uncaught, it ends the run with the library's reason, such as an empty X."""


def _address(array: Vector) -> c_void_p:
    return c_void_p(array.ctypes.data)


class Run:
    """What a method is given. Every array that it hands out is new, and the method's own.

    X is {h = 0, g ≤ 0}. The rows of g are the finite lower bounds, as lower - x, then the finite
    upper bounds, as x - upper, then the other inequalities.
    """

    n: int  #: the length of x
    p: int  #: of h and y
    m: int  #: of g and z
    x0: Vector  #: the start, which may lie outside X
    y0: Vector
    z0: Vector
    lower: Vector  #: -inf where there is no bound
    upper: Vector
    affine: bool  #: F is
    polyhedral: bool  #: every constraint is linear
    exact_projection: bool  #: `project` has a closed form
    implicit: bool  #: X is given by its projection alone, or there is a prox: no h or g
    stop: str  #: the measure that the referee stops on, as --stop takes it
    tol: float  #: its bound; 0 under a budget
    max_iter: int
    start: int  #: its number, from 1

    def __init__(self, run: int, w: int) -> None:
        self._library = library()
        self._run = _abi.vib_run.from_address(run)
        self._problem = problem = _abi.vib_problem.from_address(self._run.problem)
        self.n, self.p, self.m = problem.n, problem.p, problem.m
        self._w = reals_at(w, problem.size)
        self.x0, self.y0, self.z0 = (part.copy() for part in self._parts_of_w())
        self.lower = reals_at(problem.lower, self.n).copy()
        self.upper = reals_at(problem.upper, self.n).copy()
        self.affine, self.polyhedral = problem.affine, problem.polyhedral
        self.exact_projection, self.implicit = problem.exact_projection, problem.implicit
        self.stop = self._run.stop_name.decode()
        self.tol, self.max_iter = self._run.stop_tol, self._run.max_iter
        self.start = self._run.start
        self._has_shown = self._has_iterated = self._is_stopped = False
        self._claim: int | None = None
        self._lack = ""  # what the method was told that the problem does not have

        # The frequent calls are bound to fixed arrays. Assigning to a memoryview copies, and fails
        # unless the shape and dtype are right, in less time than NumPy takes to copy.
        self._x, self._f = np.empty(self.n), np.empty(self.n)
        self._x_view: Any = self._x.data
        self._shown_view: Any = self._w[: self.n].data
        self._handle, self._problem_handle = c_void_p(run), c_void_p(self._run.problem)
        self._x_at, self._f_at = _address(self._x), _address(self._f)
        self._function = partial(
            self._library.vib_problem_function, self._problem_handle, self._x_at, self._f_at
        )
        self._component = partial(self._library.vib_problem_component, self._problem_handle)
        self._components: int = self._library.vib_problem_components(self._problem_handle)
        self._step = c_double()
        self._show_x = partial(self._library.vib_run_continues_x, self._handle, c_void_p(w), None)
        self._show_w = partial(self._library.vib_run_continues, self._handle, c_void_p(w), None)
        self._project: Callable[[], bool] = self._project_first
        self._prox: Callable[[], bool] = self._prox_first
        self._sample: Callable[[], bool] = self._sample_first

    @cached_property
    def rng(self) -> np.random.Generator:
        """The method's own stream, which follows from the seed, the problem and the start."""
        began = time.perf_counter()
        made = _random.generator(self._run.seed, _random.Stream.METHOD)
        self._library.vib_python_discount(self._handle, time.perf_counter() - began)
        return made

    @cached_property
    def lipschitz(self) -> float | None:
        """The constant that the problem states, or the norm of an affine F's matrix, or None."""
        value: float = self._library.vib_problem_lipschitz(self._problem_handle)
        if math.isnan(value):
            self._lack = "the problem states no Lipschitz constant"
            return None
        return value

    @cached_property
    def components(self) -> int:
        """The number of maps whose mean is F, or 0."""
        if not self._components:
            self._lack = "the problem has no components"
        return self._components

    def F(self, x: ArrayLike) -> Vector:
        """F(x), which counts as `nf`. Raises `Undefined` where F is undefined or not finite."""
        self._take(x, "run.F")
        if not self._function():
            raise Undefined("F is undefined or not finite")
        return self._f.copy()

    def component(self, i: SupportsIndex, x: ArrayLike) -> Vector:
        """Component i, from 0, at x. It counts as one of `samples`."""
        number = index(i)
        if not 0 <= number < self._components:
            if not self._components:
                raise Unsupported("the method needs components, which this problem does not have")
            raise IndexError(f"component {number} is not in range({self._components})")
        self._take(x, "run.component")
        if not self._component(number, self._x_at, self._f_at):
            raise Undefined(f"component {number} is undefined or not finite")
        return self._f.copy()

    def sample(self, x: ArrayLike) -> Vector:
        """A new unbiased estimate of F(x): the problem's own, or a component at random."""
        self._take(x, "run.sample")
        if not self._sample():
            raise Undefined("a sample of F is undefined or not finite")
        return self._f.copy()

    def prox(self, x: ArrayLike, step: float) -> Vector:
        """The proximal map of step·g; without a term g, the projection onto X."""
        if step < 0:
            raise ValueError(f"the step given to run.prox is negative: {step}")
        self._step.value = step
        self._take(x, "run.prox")
        if not self._prox():
            raise ProjectionFailed
        return self._x.copy()

    def project(self, x: ArrayLike) -> Vector:
        """The point of X nearest to x, found numerically where there is no closed form."""
        self._take(x, "run.project")
        if not self._project():
            raise ProjectionFailed
        return self._x.copy()

    def continues(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        **recorded: float,
    ) -> bool:
        """Shows the referee an iterate: the start first, then one per iteration. False means stop.

        Given x alone, the referee fits the multipliers. Keywords are recorded in the trace.
        """
        for name, value in recorded.items():
            try:
                number = c_double(value)
            except TypeError:
                raise TypeError(f"the recorded quantity '{name}' is not one real number") from None
            self._library.vib_run_record(self._handle, name.encode(), number)
        if y is None and z is None:
            try:
                self._shown_view[:] = x if type(x) is _PLAIN else None
            except _MISMATCH:
                self._store((x,), "given to run.continues")
            self._is_stopped = not self._show_x()
        else:
            self._store((x, y, z), "given to run.continues")
            self._is_stopped = not self._show_w()
        self._has_iterated, self._has_shown = self._has_shown, True
        return not self._is_stopped

    def jacobian(self, x: ArrayLike, *, dense: bool = False) -> Matrix:
        """The Jacobian of F, which counts as `nj`: a SciPy csc_array, or a NumPy array."""
        self._take(x, "run.jacobian")
        return self._matrix("jacobian", "the Jacobian", dense)

    def constraints(self, x: ArrayLike) -> tuple[Vector, Vector]:
        """h(x) and g(x)."""
        self._take(x, "run.constraints")
        both = self._evaluate("constraints", "a constraint", self._problem.p + self._problem.m)
        return both[: self._problem.p], both[self._problem.p :]

    def constraint_jacobians(self, x: ArrayLike, *, dense: bool = False) -> tuple[Matrix, Matrix]:
        """The Jacobians of h and of g, with a row for each constraint."""
        self._take(x, "run.constraint_jacobians")
        both = self._matrix("gradients", "a constraint's gradient", dense).T
        return both[: self._problem.p], both[self._problem.p :]

    def hessian(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, *, dense: bool = False) -> Matrix:
        """The Hessian of y·h + z·g."""
        self._take(x, "run.hessian")
        y = shaped(y, (self._problem.p,), "the y given to run.hessian")
        z = shaped(z, (self._problem.m,), "the z given to run.hessian")
        return self._matrix("hessian", "the constraints' Hessian", dense, np.concatenate([y, z]))

    def out_of_time(self) -> bool:
        """Whether the time limit has passed. A long inner loop should ask, and then return."""
        return bool(self._library.vib_run_out_of_time(self._handle))

    def end(self, status: str, note: str = "") -> None:
        """Says why the method is about to return, as in `run.end("stalled", "no descent")`."""
        number = self._library.vib_status_from_name(status.encode())
        if self._library.vib_status_name(number).decode() != status:
            raise ValueError(f"'{status}' is not a status, as 'stalled' and 'unsupported' are")
        text = note.encode(errors="replace")
        self._claim = self._library.vib_run_end(self._handle, number, b"%s", text)

    def _parts_of_w(self) -> tuple[Vector, Vector, Vector]:
        n, p = self._problem.n, self._problem.p
        return self._w[:n], self._w[n : n + p], self._w[n + p :]

    def _take(self, x: ArrayLike, receiver: str) -> None:
        if type(x) is _PLAIN:
            try:
                self._x_view[:] = x
            except _MISMATCH:
                pass
            else:
                return
        self._x[:] = shaped(x, self._x.shape, f"the x given to {receiver}")

    def _store(self, parts: tuple[object, ...], how: str) -> None:
        for name, part, target in zip("xyz", parts, self._parts_of_w(), strict=False):
            if part is not None or len(target):
                target[:] = shaped(part, target.shape, f"the {name} {how}")

    def _evaluate(self, name: str, what: str, count: int, *more: Vector) -> Vector:
        values = np.empty(count)
        function = getattr(self._library, f"vib_problem_{name}")
        if not function(self._problem_handle, *map(_address, (self._x, *more, values))):
            raise Undefined(f"{what} is undefined or not finite")
        return values

    def _matrix(self, name: str, what: str, dense: bool, *more: Vector) -> Matrix:
        pattern = getattr(self._problem, name)
        return matrix_from(pattern, self._evaluate(name, what, entry_count(pattern), *more), dense)

    @cached_property
    def _projector(self) -> c_void_p:
        """A numerical projection has a set-up, which a method that never projects must not pay."""
        create = self._library.vib_projector_create
        if made := create(self._problem_handle, _abi.KEEP_ALL, self._run.arena):
            return c_void_p(made)
        raise MemoryError

    def _project_first(self) -> bool:
        self._project = partial(self._library.vib_project_x, self._projector, self._x_at)
        return bool(self._project())

    def _prox_first(self) -> bool:
        self._prox = partial(self._library.vib_prox_x, self._projector, self._step, self._x_at)
        return bool(self._prox())

    def _sample_first(self) -> bool:
        if not self._library.vib_problem_can_sample(self._problem_handle):
            raise Unsupported("the method needs samples of F, which this problem does not give")
        if not (rng := c_void_p(self._library.vib_run_rng(self._handle))):
            raise MemoryError
        self._sample = partial(
            self._library.vib_problem_sample, self._problem_handle, rng, self._x_at, self._f_at
        )
        return bool(self._sample())

    def _finish(self, method: Callable[["Run"], object]) -> int:
        """Calls the method, leaves its answer in w, and returns the status that it claims."""
        try:
            answer = method(self)
        except ProjectionFailed:
            return int(self._library.vib_projector_end(self._projector, self._handle))
        except (TypeError, ValueError, ZeroDivisionError) as error:
            # As from 1 / run.lipschitz, or run.rng.integers(run.components).
            if not self._lack or self._has_iterated:
                raise
            cause = Unsupported(f"{self._lack}, and then {type(error).__name__}: {error}")
            raise cause.with_traceback(error.__traceback__) from None
        if isinstance(answer, tuple) and len(answer) == 3 and np.ndim(answer[0]) > 0:
            self._store(answer, "that the method returns")
        elif answer is not None:
            self._store((answer,), "that the method returns")
        elif not self._has_shown and self._claim is None:
            raise TypeError("the method neither returns x nor shows an iterate")
        return int(self._run.verdict) if self._is_stopped or self._claim is None else self._claim


class EndedRun(Run):
    """What a run turns into when the library frees its memory."""

    def __getattribute__(self, name: str) -> NoReturn:
        raise RuntimeError("this run has ended; use the one that the method was called with")
