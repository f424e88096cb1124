"""How a problem in Python describes itself."""

import re
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from numbers import Integral, Real
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Matrix, Vector, broadcast, reals
from ._errors import Line
from ._sets import Set

# Not an attribute, which would enter the fingerprint and rerun rows when a script's lines move.
made_at: "WeakKeyDictionary[Problem, Line]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Affine:
    """F(x) = Mx + q, with M dense or sparse. The library evaluates it, and tells the methods."""

    M: Matrix
    q: ArrayLike


@dataclass(frozen=True, eq=False)
class Problem:
    """Find x in X with F(x)·(u - x) ≥ 0 for all u in X.

    X is the box [lower, upper] intersected with every set. A function that is undefined at a
    point returns NaN or a masked entry there, or raises `Undefined` or an error of arithmetic.
    """

    #: May be left out where there are components.
    F: Callable[[Vector], ArrayLike] | Affine | None = None
    #: The start, or several by their labels. Among several, one number stands for every entry.
    x0: ArrayLike | Mapping[str, ArrayLike] | None = None
    _: KW_ONLY
    #: Gives a dense or sparse matrix. Without it, finite differences stand in.
    jacobian: Callable[[Vector], Matrix] | None = None
    #: A matrix with an entry wherever the Jacobian can have one.
    sparsity: Matrix = None
    lower: ArrayLike = -np.inf
    upper: ArrayLike = np.inf
    sets: Set | Sequence[Set] = ()
    #: Short for `sets=Projection(project)`.
    project: Callable[[Vector], ArrayLike] | None = None
    objective: Callable[[Vector], float] | None = None
    #: One known solution, or several as rows.
    solutions: ArrayLike | None = None
    #: Of F.
    lipschitz: float | None = None
    #: F is the mean of component(i, x) over i in range(components).
    components: int = 0
    component: Callable[[int, Vector], ArrayLike] | None = None
    #: F is the expectation of sample(rng, x).
    sample: Callable[[np.random.Generator, Vector], ArrayLike] | None = None
    #: prox(x, step), of a convex g that includes X. The problem is then 0 ∈ F(x) + ∂g(x).
    prox: Callable[[Vector, float], ArrayLike] | None = None
    #: Functions of x, by name. Smaller is better, but for those that `maximise` names.
    measures: Mapping[str, Callable[[Vector], float]] = field(default_factory=dict)
    maximise: str | Collection[str] = ()

    def __post_init__(self) -> None:
        """Checks here, so that an error points at the line that made the problem."""
        caller = sys._getframe(2)  # past __init__
        made_at[self] = Line(caller.f_code.co_filename, caller.f_lineno)
        _check_functions(self)
        _check_numbers(self)
        _check_measures(self)
        if self.x0 is None:
            raise TypeError("a Problem needs a start, `x0`")
        if isinstance(self.x0, Mapping):
            listed_starts(self.x0)
        elif np.ndim(start := reals(self.x0, "x0")) > 1:
            raise ValueError(f"x0 has shape {start.shape}, but must be one-dimensional")


def _check_functions(problem: Problem) -> None:
    takes = dict.fromkeys(("F", "jacobian", "project", "objective"), "x")
    takes |= {"component": "(i, x)", "sample": "(rng, x)", "prox": "(x, step)"}
    for name, arguments in takes.items():
        part = getattr(problem, name)
        if not (part is None or callable(part) or (name == "F" and isinstance(part, Affine))):
            raise TypeError(
                f"`{name}` must be a function of {arguments}, not {type(part).__name__}"
            )
    if problem.F is None and problem.component is None:
        raise TypeError("a Problem needs the exact `F`, or `components` whose mean it is")


def _check_numbers(problem: Problem) -> None:
    count: object = problem.components
    if not isinstance(count, Integral) or not 0 <= int(count) < 2**31:
        raise ValueError(f"`components` must be their number, not {count!r:.40}")
    if bool(count) != (problem.component is not None):
        raise ValueError("`components`, their number, and `component` go together")
    constant: object = problem.lipschitz
    if constant is not None and not (isinstance(constant, Real) and 0 < float(constant) < np.inf):
        raise ValueError(f"`lipschitz` must be a positive, finite number, not {constant!r:.40}")


def maximised(problem: Problem) -> Collection[str]:
    return [problem.maximise] if isinstance(problem.maximise, str) else problem.maximise


def _check_measures(problem: Problem) -> None:
    measures = problem.measures
    if not isinstance(measures, Mapping) or not all(map(callable, measures.values())):
        raise TypeError("`measures` must be a dict of names and functions of x")
    if len(measures) > _abi.MOST_PROBLEM_MEASURES:
        raise ValueError(f"a problem may have {_abi.MOST_PROBLEM_MEASURES} measures at most")
    for name in measures:
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9_-]{1,31}", name):
            raise ValueError(
                f"the measure {name!r} needs a name of 1 to 31 letters, digits, - or _"
            )
    for name in maximised(problem):
        if name not in measures:
            raise ValueError(f"`maximise` names {name!r}, which is not among `measures`")


def listed_starts(given: Mapping[str, ArrayLike]) -> list[Vector]:
    if not given:
        raise ValueError("`x0` lists no start")
    for label in given:
        if not isinstance(label, str) or not 0 < len(label.encode()) < _abi.START_LABEL_SIZE:
            most = _abi.START_LABEL_SIZE - 1
            raise ValueError(f"a start's label is text of 1 to {most} bytes, not {label!r:.40}")
    starts = {f"x0[{label!r}]": start for label, start in given.items()}
    n = max(reals(start, what).size for what, start in starts.items())
    return [broadcast(start, n, what) for what, start in starts.items()]
