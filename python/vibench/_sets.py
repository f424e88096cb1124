"""The sets that X is made of: the library's, and a problem's own."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from ctypes import byref
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Entries, Matrix, Pattern, Vector, broadcast, reals, reals_at, shaped
from ._model import Model

Map = Callable[[Vector], ArrayLike]
Derivative = Callable[[Vector], Matrix]

# Relative, as in the library's test of whether a point is in X.
_MEMBERSHIP = 1e-9


@dataclass(frozen=True, eq=False)
class Set(ABC):
    """A set applies to all variables, or to consecutive ones, such as `on=range(3, 6)`.

    Its vectors, matrices and functions then see those variables alone.
    """

    on: range | None = field(default=None, kw_only=True)

    def add_to(self, model: Model) -> None:
        n = model.fields.n
        on = range(n) if self.on is None else self.on
        if not isinstance(on, range) or on.step != 1 or not 0 <= on.start < on.stop <= n:
            raise ValueError(f"`on` must be consecutive variables within range({n}), not {on!r}")
        self._add(model, on)

    @abstractmethod
    def _add(self, model: Model, on: range) -> None: ...


@dataclass(frozen=True, eq=False)
class _Ball(Set):
    radius: float = 1
    centre: ArrayLike = 0
    _adder: ClassVar[str]

    def _add(self, model: Model, on: range) -> None:
        centre = broadcast(self.centre, len(on), "the centre")
        model.call(self._adder, on.start, len(on), centre.ctypes.data, float(self.radius))


class Ball(_Ball):
    """‖x - centre‖ ≤ radius."""

    _adder = "vib_add_ball"


class L1Ball(_Ball):
    """‖x - centre‖₁ ≤ radius. It is given by its projection alone."""

    _adder = "vib_add_l1_ball"


@dataclass(frozen=True, eq=False)
class SecondOrderCone(Set):
    """x[0] ≥ ‖x[1:]‖. It is given by its projection alone."""

    def _add(self, model: Model, on: range) -> None:
        model.call("vib_add_second_order_cone", on.start, len(on))


@dataclass(frozen=True, eq=False)
class _Plane(Set):
    normal: ArrayLike
    rhs: float
    _adder: ClassVar[str]

    def _add(self, model: Model, on: range) -> None:
        normal = broadcast(self.normal, len(on), "the normal")
        model.call(self._adder, on.start, len(on), normal.ctypes.data, float(self.rhs))


class HalfSpace(_Plane):
    """normal·x ≤ rhs."""

    _adder = "vib_add_half_space"


class Hyperplane(_Plane):
    """normal·x = rhs."""

    _adder = "vib_add_hyperplane"


@dataclass(frozen=True, eq=False)
class Simplex(Set):
    """x ≥ 0 and Σx = total."""

    total: float = 1

    def _add(self, model: Model, on: range) -> None:
        model.call("vib_add_simplex", on.start, len(on), float(self.total))


def _linear_rows(
    matrix: Matrix, rhs: ArrayLike | None, size: int, suffix: str
) -> tuple[Entries, Vector]:
    if matrix is None and rhs is None:
        matrix, rhs = np.empty((0, size)), ()
    vector = reals(rhs, f"b{suffix}")
    entries = Entries.of(matrix, (vector.size, size), f"A{suffix}")
    return entries, shaped(vector, (vector.size,), f"b{suffix}")


@dataclass(frozen=True, eq=False)
class AffineSet(Set):
    """Ax = b, with an exact projection where its variables have no bounds."""

    A: Matrix
    b: ArrayLike

    def _add(self, model: Model, on: range) -> None:
        entries, b = _linear_rows(self.A, self.b, len(on), "")
        matrix = byref(model.triplets(entries))
        model.call("vib_add_affine_set", on.start, len(on), len(b), matrix, model.keep(b))


@dataclass(frozen=True, eq=False)
class Polyhedron(Set):
    """A_ub x ≤ b_ub and A_eq x = b_eq, as in SciPy's linprog. It is projected onto numerically."""

    A_ub: Matrix = None
    b_ub: ArrayLike | None = None
    A_eq: Matrix = None
    b_eq: ArrayLike | None = None

    def _add(self, model: Model, on: range) -> None:
        equalities, b_eq = _linear_rows(self.A_eq, self.b_eq, len(on), "_eq")
        inequalities, b_ub = _linear_rows(self.A_ub, self.b_ub, len(on), "_ub")
        matrix = byref(model.triplets(equalities.above(inequalities, len(b_eq))))
        rhs = model.keep(np.concatenate([b_eq, b_ub]))
        model.call("vib_add_polyhedron", on.start, len(on), len(b_eq), len(b_ub), matrix, rhs)


def _projection(model: Model, on: range, project: Map) -> int | None:
    """The nearest point of a set is the nearest within the bounds too, if it lies within them."""
    size = len(on)

    def evaluate(lower: int, upper: int, x: int) -> None:
        point = reals_at(x, size)
        point[:] = shaped(project(point.copy()), (size,), "the projection")
        excess = np.maximum(reals_at(lower, size) - point, point - reals_at(upper, size)).max()
        if excess > _MEMBERSHIP * max(1, abs(point).max()):
            raise ValueError("the projection must respect `lower` and `upper`, or leave them out")

    model.warm_up(project, on)
    return model.callback(evaluate, project, is_total=True)


@dataclass(frozen=True, eq=False)
class Projection(Set):
    """A convex set given by its projection alone. It has no multipliers, and so no Ψ.

    The measure `gap` also needs `minimise(f)`: the point u of the set with the least f·u.
    """

    project: Map
    minimise: Map | None = None

    def _add(self, model: Model, on: range) -> None:
        project = _projection(model, on, self.project)
        fields = _abi.vib_set(on.start, len(on), project=project, projects_within_bounds=True)
        model.call("vib_model_add_set", byref(fields))
        _add_minimiser(model, len(on), self.minimise)


def _add_minimiser(model: Model, size: int, minimise: Map | None) -> None:
    if minimise is None:
        return

    def evaluate(_lower: int, _upper: int, f: int, u: int) -> None:
        # Every point serves for f = 0, where a formula such as -f / ‖f‖ would fail.
        slope = reals_at(f, size).copy() if reals_at(f, size).any() else np.ones(size)
        reals_at(u, size)[:] = shaped(minimise(slope), (size,), "the minimiser")

    model.call("vib_model_add_minimiser", model.callback(evaluate, minimise, is_total=True))


class _Rows:
    """The equalities or the inequalities of a problem's own constraints."""

    def __init__(
        self, model: Model, on: range, name: str, function: Map | None, jacobian: Derivative | None
    ) -> None:
        if (function is None) != (jacobian is None):
            raise TypeError(f"Constraints takes `{name}` and `{name}_jacobian` together")
        self.name, self.size, self.function, self.jacobian = name, len(on), function, jacobian
        self.count = reals(model.sample(function, on)[0], f"{name}(x)").size if function else 0
        self.pattern: Pattern = model.pattern(jacobian, on, self.count, f"the Jacobian of {name}")

    def evaluate(self, x: int, target: int) -> None:
        if self.function:
            value = self.function(reals_at(x, self.size).copy())
            reals_at(target, self.count)[:] = shaped(value, (self.count,), f"{self.name}(x)")

    def differentiate(self, x: int, target: Vector) -> None:
        if self.jacobian:
            target[:] = self.pattern.values(self.jacobian(reals_at(x, self.size).copy()))


@dataclass(frozen=True, eq=False, kw_only=True)
class Constraints(Set):
    """h(x) = 0 and g(x) ≤ 0, each with a Jacobian that has a row for every constraint.

    `hessian(x, y, z)` is the Hessian of y·h + z·g. `project`, where given, is the exact projection,
    and is used if these variables have no bounds. `minimise` is as for `Projection`.
    """

    hessian: Callable[[Vector, Vector, Vector], Matrix]
    h: Map | None = None
    h_jacobian: Derivative | None = None
    g: Map | None = None
    g_jacobian: Derivative | None = None
    project: Map | None = None
    minimise: Map | None = None

    def _add(self, model: Model, on: range) -> None:
        size, given = len(on), self.g or self.h
        if given is None:
            raise TypeError("Constraints needs `h` or `g`")
        h = _Rows(model, on, "h", self.h, self.h_jacobian)
        g = _Rows(model, on, "g", self.g, self.g_jacobian)
        weights = np.random.default_rng(0).uniform(1, 2, h.count + g.count)
        second = model.pattern(
            lambda x: self.hessian(x, *np.split(weights.copy(), [h.count])), on, size, "the Hessian"
        )

        def values(x: int, h_values: int, g_values: int) -> None:
            h.evaluate(x, h_values)
            g.evaluate(x, g_values)

        def jacobian(x: int, target: int) -> None:
            both = reals_at(target, h.pattern.count + g.pattern.count)
            h.differentiate(x, both[: h.pattern.count])
            g.differentiate(x, both[h.pattern.count :])

        def hessian(x: int, y: int, z: int, target: int) -> None:
            parts = reals_at(x, size), reals_at(y, h.count), reals_at(z, g.count)
            matrix = self.hessian(*(part.copy() for part in parts))
            reals_at(target, second.count)[:] = second.values(matrix)

        fields = _abi.vib_set(
            on.start,
            size,
            h.count,
            g.count,
            jacobian_entries=model.triplets(
                h.pattern.entries().above(g.pattern.entries(), h.count)
            ),
            values=model.callback(values, given),
            jacobian=model.callback(jacobian, self.g_jacobian or self.h_jacobian or given),
            hessian_entries=model.triplets(second.entries()),
            hessian=model.callback(hessian, self.hessian),
            project=_projection(model, on, self.project) if self.project else None,
        )
        model.call("vib_model_add_set", byref(fields))
        _add_minimiser(model, size, self.minimise)
