"""How a problem in Python becomes a vib_model."""

from collections.abc import Callable, Mapping, Sequence
from ctypes import c_char_p, c_double, c_int
from functools import partial

import numpy as np

from . import _abi, _random
from ._arrays import Entries, Vector, broadcast, reals, reals_at, shaped
from ._definitions import Definition, Function
from ._errors import Source, fail
from ._model import Model
from ._problem import Affine, Problem, listed_starts, made_at, maximised
from ._random import Stream
from ._sets import Projection, Set

# Past this many variables, dense differences would cost more memory than a method on F alone.
_MOST_DIFFERENCED = 2000


def _add_start(model: Model, x0: object) -> int:
    """Returns n. The library refuses a start number past the list."""
    fields = model.fields
    if isinstance(x0, Mapping):
        labels = (c_char_p * len(x0))(*(label.encode() for label in x0))
        fields.start_labels, fields.start_count = model.keep_table(labels), len(x0)
        x0 = listed_starts(x0)[min(fields.start_number, len(x0)) - 1]
    start = reals(x0, "x0")
    model.call("vib_model_resize", start.size, 0)
    reals_at(fields.start, start.size)[:] = shaped(start, (start.size,), "x0")
    return start.size


def _add_affine(model: Model, problem: Problem, given: Affine, n: int) -> None:
    if problem.jacobian is not None or problem.sparsity is not None:
        raise ValueError("an Affine F takes neither `jacobian` nor `sparsity`: M is both")
    model.fields.jacobian_entries = model.triplets(Entries.of(given.M, (n, n), "M"))
    model.fields.offset = model.keep(broadcast(given.q, n, "q"))


def _callback(model: Model, function: Function, size: int, what: str, source: Source) -> int | None:
    """For a function of x with `size` values."""
    n = model.fields.n

    def evaluate(x: int, values: int) -> None:
        reals_at(values, size)[:] = shaped(function(reals_at(x, n).copy()), (size,), what)

    return model.callback(evaluate, source)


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


def _mean_of(component: Function, count: int, n: int) -> Function:
    def mean(x: Vector) -> Vector:
        total = np.zeros(n)
        for i in range(count):
            total += shaped(component(i, x.copy()), (n,), "a component")
        return total / count

    return mean


def _add_components(model: Model, component: Function, count: int, n: int) -> None:
    def evaluate(i: int, x: int, f: int) -> None:
        reals_at(f, n)[:] = shaped(component(i, reals_at(x, n).copy()), (n,), "a component")

    model.warm_up(partial(component, 0), range(n))
    model.fields.components = count
    model.fields.component = model.callback(evaluate, component, c_int)


def _add_sample(model: Model, sample: Function, rng: np.random.Generator, n: int) -> None:
    def evaluate(_methods_rng: int, x: int, f: int) -> None:
        reals_at(f, n)[:] = shaped(sample(rng, reals_at(x, n).copy()), (n,), "a sample")

    model.warm_up(partial(sample, rng), range(n))
    model.fields.sample = model.callback(evaluate, sample)


def _add_prox(model: Model, prox: Function, n: int) -> None:
    def evaluate(step: float, x: int) -> None:
        point = reals_at(x, n)
        point[:] = shaped(prox(point.copy(), step), (n,), "the prox")

    model.warm_up(lambda x: prox(x, 1.0), range(n))
    model.fields.prox = model.callback(evaluate, prox, c_double)


def _for_the_referee(model: Model, measure: Function) -> Function:
    """Setting the global generators aside costs more than most measures, so few should pay."""
    if _random.draws_from_globals(partial(model.warm_up, measure, range(model.fields.n))):
        return _random.with_own_globals(measure, model.fields.run_seed)
    return measure


def _measure_callback(model: Model, name: str, given: Function) -> int | None:
    n, measure, what = model.fields.n, _for_the_referee(model, given), f"the measure '{name}'"

    def evaluate(_which: int, x: int, value: int) -> None:
        reals_at(value, 1)[:] = shaped(measure(reals_at(x, n).copy()), (1,), what)

    return model.callback(evaluate, given, c_int)


def _add_measures(model: Model, problem: Problem) -> None:
    rows = [
        _abi.vib_problem_measure(
            name.encode(), _measure_callback(model, name, measure), name in maximised(problem)
        )
        for name, measure in problem.measures.items()
    ]
    model.fields.measures = model.keep_table((_abi.vib_problem_measure * len(rows))(*rows))
    model.fields.measure_count = len(rows)


def _add_reset(model: Model, generators: Sequence[np.random.Generator]) -> None:
    """An instance serves several runs, and each must find it as it was built."""
    seed = model.fields.run_seed
    states = [(each.bit_generator, each.bit_generator.state) for each in generators]

    def begin_run() -> None:
        _random.seed_globals(seed, Stream.GLOBAL_IN_RUN)
        for bits, state in states:
            bits.state = state

    model.fields.begin_run = model.callback(begin_run, None)


def _add_map(model: Model, problem: Problem, n: int) -> None:
    function = problem.F
    if problem.component is not None:
        _add_components(model, problem.component, int(problem.components), n)
        if function is None:
            function = _mean_of(problem.component, problem.components, n)
    if isinstance(function, Affine):
        _add_affine(model, problem, function, n)
    elif function is not None:
        model.warm_up(function, range(n))
        model.fields.function = _callback(
            model, function, n, "F(x)", function if problem.F else problem.component
        )
        _add_jacobian(model, problem, n)
    model.fields.lipschitz = problem.lipschitz or 0


def _fill(model: Model, problem: Problem, rng: np.random.Generator) -> None:
    n = _add_start(model, problem.x0)
    fields = model.fields
    reals_at(fields.lower, n)[:] = broadcast(problem.lower, n, "lower")
    reals_at(fields.upper, n)[:] = broadcast(problem.upper, n, "upper")
    _add_map(model, problem, n)
    sets = [problem.sets] if isinstance(problem.sets, Set) else list(problem.sets)
    for each in sets + ([Projection(problem.project)] if problem.project else []):
        if not isinstance(each, Set):
            raise TypeError(f"`sets` takes sets such as vibench.Ball, not {type(each).__name__}")
        each.add_to(model)
    if problem.objective:
        objective = _for_the_referee(model, problem.objective)
        fields.objective = _callback(model, objective, 1, "the objective", problem.objective)
    if problem.solutions is not None:
        solutions = np.atleast_2d(reals(problem.solutions, "solutions"))
        fields.solutions = model.keep(shaped(solutions, (len(solutions), n), "solutions"))
        fields.solution_count = len(solutions)
    if problem.prox is not None:
        _add_prox(model, problem.prox, n)
    _add_measures(model, problem)
    generators = [rng]
    if problem.sample is not None:
        generators.append(_random.generator(fields.run_seed, Stream.SAMPLE))
        _add_sample(model, problem.sample, generators[-1], n)
    _add_reset(model, generators)


def build(
    definition: Definition,
    read: Callable[[int], dict[str, object]],
    address: int,
    args: int,
    error: int,
) -> bool:
    """A vib_problem_type's `build`. No exception may leave it."""
    source: Source = definition.function
    try:
        model = Model(address)
        _random.seed_globals(model.fields.run_seed, Stream.GLOBAL_IN_BUILD)
        rng = model.rng()
        problem = definition.function(rng, **read(args))
        if not isinstance(problem, Problem):
            raise TypeError(f"it must return a vibench.Problem, not {type(problem).__name__}")
        source = made_at.get(problem, source)
        _fill(model, problem, rng)
    except BaseException as cause:
        return fail(error, cause, source)
    return True
