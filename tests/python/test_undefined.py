"""Points where a problem has no value: masked entries, and the errors of arithmetic."""

import math

import numpy as np
import pytest
from support import forward, needs_library

import vibench
from vibench import Problem

pytestmark = needs_library


def hidden(x):
    return np.ma.array(x, mask=True)


def undefined(x):
    return np.full(np.shape(x), np.nan)


def test_a_masked_logarithm_is_not_solved_at_zero():
    def status(x0):
        return vibench.solve(Problem(lambda x: np.ma.log(x) - 1, x0, lower=0), forward)

    assert status([0.0]).status == "domain_error"
    assert status([1.0]).x == pytest.approx([math.e], abs=1e-3)


def through(call):
    def method(run):
        run.continues(run.x0)
        call(run)

    return method


USES = {
    "F": lambda f: (Problem(f, [0.0]), forward),
    "entries": lambda f: (Problem(lambda x: [f(x)[0]], [0.0]), forward),
    "jacobian": lambda f: (
        Problem(np.sinh, [1.0], jacobian=lambda x: f(np.eye(1))),
        through(lambda run: run.jacobian(run.x0)),
    ),
    "rows": lambda f: (
        Problem(np.sinh, [1.0], jacobian=lambda x: [f(x)]),
        through(lambda run: run.jacobian(run.x0)),
    ),
    "prox": lambda f: (
        Problem(np.sinh, [0.0], prox=lambda x, step: f(x)),
        through(lambda run: run.prox(run.x0, 1)),
    ),
    "project": lambda f: (Problem(np.sinh, [0.0], project=f), forward),
    "sample": lambda f: (
        Problem(np.sinh, [1.0], sample=lambda rng, x: f(x)),
        through(lambda run: run.sample(run.x0)),
    ),
    "component": lambda f: (Problem(x0=[0.0], components=1, component=lambda i, x: f(x)), forward),
    "measure": lambda f: (Problem(np.sinh, [0.0], measures={"own": f}), forward),
    "given": lambda f: (Problem(np.sinh, [1.0]), through(lambda run: run.F(f(run.x0)))),
    "shown": lambda f: (Problem(np.sinh, [0.0]), lambda run: [run.continues(f(run.x0)), None][1]),
    "returned": lambda f: (Problem(np.sinh, [0.0]), lambda run: f(run.x0)),
}


@pytest.mark.filterwarnings("ignore:.*masked element")
@pytest.mark.parametrize("use", USES)
def test_a_masked_entry_is_as_nan(use):
    def outcome(function):
        result = vibench.solve(*USES[use](function), stop="natural-residual")
        return result.status, getattr(result, "own", None)

    assert outcome(hidden) == outcome(undefined) != outcome(lambda x: x)


def strict_log(x):
    with np.errstate(all="raise"):
        return np.log(x)


@pytest.mark.parametrize(
    ("function", "point", "error"),
    [
        (lambda x: math.log(x[0]), -1, "ValueError"),
        (lambda x: math.exp(x[0]) - math.e, 1000, "OverflowError"),
        (lambda x: 1 - 1 / float(x[0]), 0, "ZeroDivisionError"),
        (strict_log, -1, "FloatingPointError"),
    ],
)
def test_an_error_of_arithmetic_marks_an_undefined_point(function, point, error):
    def careful(run):
        with pytest.raises(vibench.Undefined):
            run.F([point])
        return forward(run)

    result = vibench.solve(Problem(function, [2]), careful)
    assert (result.status, result.note) == ("solved", None)
    line = function.__code__.co_firstlineno + 2 * (function is strict_log)
    for method in (forward, "extragradient", "feasible"):
        result = vibench.solve(Problem(function, [point]), method)
        assert result.status == "domain_error"
        assert f"last undefined by {error}" in result.note
        assert f"(test_undefined.py:{line}: " in result.note


def test_a_line_search_steps_back_from_a_domain_error():
    problem = Problem(lambda x: math.log(x[0]), [50])
    assert vibench.solve(problem, "fb-newton").x == pytest.approx([1], abs=1e-4)


def test_the_cause_stays_with_its_own_run():
    methods = [vibench.algorithm(lambda run: run.F([-1]), name="far"), forward]
    problem = Problem(lambda x: math.log(x[0]), [2])
    results = vibench.run(
        problems=problem, algorithms=methods, starts=1, jobs=1, max_iter=1, report=False
    )
    assert ["undefined" in (row["note"] or "") for row in results.rows] == [True, False]


def test_another_value_error_is_a_bug(capsys):
    result = vibench.solve(Problem(lambda x: x.reshape(3), [1.0]), forward)
    assert result.status == "error"
    assert "Traceback" in capsys.readouterr().err


def test_a_root_of_a_negative_number_is_undefined():
    result = vibench.solve(Problem(lambda x: [float(x[0]) ** 0.5], [-1.0]), forward)
    assert result.status == "domain_error"
    assert "last undefined by TypeError: F(x) has an imaginary part" in result.note
    assert vibench.solve(Problem(lambda x: x + 0j, [1.0]), forward).status == "error"


def test_a_projection_has_no_undefined_points():
    problem = Problem(lambda x: x, [1.0], project=lambda x: x * (1 / 0))
    result = vibench.solve(problem, forward, stop="natural-residual")
    assert result.status == "error"
    assert "ZeroDivisionError" in result.note
