"""How a problem in Python describes itself, and how that becomes a vib_model."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Entries, Matrix, Vector, broadcast, reals, reals_at, shaped
from ._definitions import Definition, Function
from ._errors import fail
from ._model import Model
from ._sets import Projection, Set

# Past this many variables, dense differences would cost more memory than a method on F alone.
_MOST_DIFFERENCED = 2000


@dataclass(frozen=True, eq=False)
class Affine:
    """F(x) = Mx + q, with M dense or sparse. The library evaluates it, and tells the methods."""

    M: Matrix
    q: ArrayLike


@dataclass(frozen=True, eq=False)
class Problem:
    """Find x in X with F(x)·(u - x) ≥ 0 for all u in X.

    X is the box [lower, upper] intersected with every set. A function that is undefined at a
    point returns NaN there, or raises `Undefined`.
    """

    F: Callable[[Vector], ArrayLike] | Affine
    x0: ArrayLike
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


def _add_affine(model: Model, problem: Problem, given: Affine, n: int) -> None:
    if problem.jacobian is not None or problem.sparsity is not None:
        raise ValueError("an Affine F takes neither `jacobian` nor `sparsity`: M is both")
    model.fields.jacobian_entries = model.triplets(Entries.of(given.M, (n, n), "M"))
    model.fields.offset = model.keep(broadcast(given.q, n, "q"))


def _callback(model: Model, function: Function, size: int, what: str) -> int | None:
    """For a function of x with `size` values."""
    n = model.fields.n

    def evaluate(x: int, values: int) -> None:
        reals_at(values, size)[:] = shaped(function(reals_at(x, n).copy()), (size,), what)

    return model.callback(evaluate, function)


def _add_jacobian(model: Model, problem: Problem, n: int) -> None:
    jacobian = problem.jacobian
    pattern = model.pattern(jacobian, range(n), n, "the Jacobian", problem.sparsity)
    if not pattern.is_full:
        model.fields.jacobian_entries = model.triplets(pattern.entries())
    if jacobian is None:
        model.fields.without_jacobian = pattern.is_full and n > _MOST_DIFFERENCED
        return

    def evaluate(x: int, values: int) -> None:
        reals_at(values, pattern.count)[:] = pattern.values(jacobian(reals_at(x, n).copy()))

    model.fields.jacobian = model.callback(evaluate, jacobian)


def _fill(model: Model, problem: Problem) -> None:
    for name in ("F", "jacobian", "project", "objective"):
        part = getattr(problem, name)
        if not (callable(part) or (isinstance(part, Affine) if name == "F" else part is None)):
            raise TypeError(f"`{name}` must be a function of x, not {type(part).__name__}")
    start = reals(problem.x0, "x0")
    n = start.size
    fields = model.fields
    model.call("vib_model_resize", n, 0)
    reals_at(fields.start, n)[:] = shaped(start, (n,), "x0")
    reals_at(fields.lower, n)[:] = broadcast(problem.lower, n, "lower")
    reals_at(fields.upper, n)[:] = broadcast(problem.upper, n, "upper")
    if isinstance(problem.F, Affine):
        _add_affine(model, problem, problem.F, n)
    else:
        model.warm_up(problem.F, range(n))
        fields.function = _callback(model, problem.F, n, "F(x)")
        _add_jacobian(model, problem, n)
    sets = [problem.sets] if isinstance(problem.sets, Set) else list(problem.sets)
    for each in sets + ([Projection(problem.project)] if problem.project else []):
        if not isinstance(each, Set):
            raise TypeError(f"`sets` takes sets such as vibench.Ball, not {type(each).__name__}")
        each.add_to(model)
    if problem.objective:
        fields.objective = _callback(model, problem.objective, 1, "the objective")
    if problem.solutions is not None:
        solutions = np.atleast_2d(reals(problem.solutions, "solutions"))
        fields.solutions = model.keep(shaped(solutions, (len(solutions), n), "solutions"))
        fields.solution_count = len(solutions)


def build(
    definition: Definition,
    read: Callable[[int], dict[str, object]],
    address: int,
    args: int,
    error: int,
) -> bool:
    """A vib_problem_type's `build`. No exception may leave it."""
    try:
        model = Model(address)
        problem = definition.function(model.rng(), **read(args))
        if not isinstance(problem, Problem):
            raise TypeError(f"it must return a vibench.Problem, not {type(problem).__name__}")
        _fill(model, problem)
    except BaseException as cause:
        return fail(error, cause, definition.function)
    return True
