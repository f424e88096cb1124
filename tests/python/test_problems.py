"""Problems in Python, under methods in C and in Python."""

import math

import numpy as np
import pytest
import scipy.sparse
from support import forward, needs_library, program, write

import vibench
from vibench import Problem

pytestmark = needs_library

TARGET = np.array([3.0, 4.0])
OWN_BALL = vibench.Constraints(
    g=lambda x: x @ x - 1, g_jacobian=lambda x: 2 * x, hessian=lambda x, y, z: 2 * z[0] * np.eye(2)
)
CUT_BALL = vibench.Constraints(
    h=lambda x: x[0] - x[1],
    h_jacobian=lambda x: scipy.sparse.csr_array([[1.0, -1]]),
    g=lambda x: [x @ x - 2, x[0] - 9],
    g_jacobian=lambda x: [2 * x, [1, 0]],
    hessian=lambda x, y, z: 2 * z[0] * scipy.sparse.identity(2),
)


def pull(**parts):
    """Its solution is the projection of TARGET."""
    return Problem(lambda x: x - TARGET, np.zeros(2), **parts)


def onto_disc(x):
    return x / max(1, np.linalg.norm(x))


@pytest.mark.parametrize(
    ("parts", "solution"),
    [
        ({"lower": [3.5, 0], "upper": [9, 1]}, [3.5, 1]),
        ({"sets": vibench.Ball(2.5)}, [1.5, 2]),
        ({"sets": [vibench.Ball(1, [6], on=range(1, 2))]}, [3, 5]),
        ({"sets": vibench.Simplex(3)}, [1, 2]),
        ({"sets": vibench.HalfSpace([1, 0], 1)}, [1, 4]),
        ({"sets": vibench.Hyperplane(1, 9)}, [4, 5]),
        ({"sets": vibench.AffineSet([[1, -1]], [1])}, [4, 3]),
        (
            {"sets": vibench.Polyhedron([[0, 1]], [1], scipy.sparse.csr_array([[1, -2]]), [0])},
            [2, 1],
        ),
        ({"sets": OWN_BALL}, [0.6, 0.8]),
        ({"sets": CUT_BALL}, [1, 1]),
    ],
)
def test_each_kind_of_set(parts, solution):
    for method in ("feasible-newton", forward):
        result = vibench.solve(pull(**parts), method, tol=1e-14)
        assert result.status == "solved", result.note
        assert result.x == pytest.approx(solution, abs=1e-6)


def test_a_set_by_its_projection_alone():
    disc = vibench.Projection(onto_disc, minimise=lambda f: -f / np.linalg.norm(f))
    for method, problem, stop in [
        (forward, pull(project=onto_disc), "natural-residual"),
        ("extragradient", pull(sets=disc), "gap"),
    ]:
        result = vibench.solve(problem, method, stop=stop, tol=1e-10)
        assert (result.status, result.psi) == ("solved", None), result.note
        assert result.x == pytest.approx([0.6, 0.8], abs=1e-5)
    for given, solution in [(vibench.L1Ball(3), [1, 2]), (vibench.SecondOrderCone(), [3.5, 3.5])]:
        result = vibench.solve(pull(sets=given), forward, stop="natural-residual")
        assert result.x == pytest.approx(solution, abs=1e-8)
    newton = vibench.solve(pull(project=onto_disc), "fb-newton", stop="natural-residual")
    assert newton.status == "unsupported"


def test_every_form_of_a_jacobian_gives_the_same_steps():
    matrix = np.diag([4.0] * 6) + np.diag([-1.0] * 5, 1) + np.diag([2.0] * 4, -2)

    def solve(**parts):
        problem = Problem(
            lambda x: matrix @ x + x**3 - np.arange(6) + 2, np.ones(6), lower=0, **parts
        )
        return vibench.solve(problem, "fb-newton", max_iter=2)

    def dense(x):
        return matrix + np.diag(3 * x**2)

    expected = solve(jacobian=dense)
    for form in (np.asfortranarray, scipy.sparse.csc_array, scipy.sparse.coo_matrix):
        assert solve(jacobian=lambda x, form=form: form(dense(x))).x == pytest.approx(
            expected.x, abs=1e-12
        )
    assert solve(jacobian=dense, sparsity=matrix != 0).x == pytest.approx(expected.x, abs=1e-12)
    for differenced in (solve(), solve(sparsity=matrix)):
        assert differenced.x == pytest.approx(expected.x, abs=1e-6)
        assert differenced.nf > expected.nf


def test_a_tridiagonal_jacobian_costs_four_evaluations():
    n = 3000
    matrix = scipy.sparse.diags([-1.0, 4.0, -2.0], [-1, 0, 1], shape=(n, n), format="csr")

    def solve(**parts):
        problem = Problem(lambda x: matrix @ x + x**3 - np.sin(np.arange(n)), np.ones(n), **parts)
        return vibench.solve(problem, "fb-newton", max_iter=4)

    exact = solve(jacobian=lambda x: matrix + scipy.sparse.diags(3 * x**2))
    differenced = solve(sparsity=matrix)
    assert differenced.nj == exact.nj == 4
    assert differenced.nf == exact.nf + 4 * 4
    assert differenced.x == pytest.approx(exact.x, abs=1e-6)


@pytest.mark.parametrize(
    ("x", "parts"),
    [
        (np.resize([0.0, 1.0], 12), {"lower": 0, "upper": 1}),
        (np.resize([0.5, -0.5], 12), {"sets": vibench.Ball(3**0.5)}),
        (np.resize([1.0, -2.0], 12), {"sets": vibench.HalfSpace(np.resize([1, -1], 12), 18)}),
    ],
)
def test_variables_that_move_together_stay_in_x(x, parts):
    def method(run):
        error = abs(run.jacobian(x, dense=True) - np.diag(2 * x)).max()
        run.end("stalled", "accurate" if error < 1e-6 else f"off by {error}")

    result = vibench.solve(Problem(lambda x: x**2, x, sparsity=np.eye(12), **parts), method)
    assert (result.note, result.nf, result.outside) == ("accurate", 2, 0)


def test_a_sparse_entry_that_is_zero_at_the_start_is_found():
    def jacobian(x):
        return scipy.sparse.csr_array([[1, 2 * x[1]], [0, 1]])

    problem = Problem(lambda x: [x[0] + x[1] ** 2, x[1] - 2], [0, 0], jacobian=jacobian)
    assert vibench.solve(problem, "fb-newton").x == pytest.approx([-4, 2], abs=1e-4)


def test_a_large_problem_needs_no_jacobian():
    problem = Problem(lambda x: 10 * x - 20, np.zeros(30000))
    assert vibench.solve(problem, forward, stop="natural-residual").status == "solved"


def test_objective_and_solutions():
    problem = pull(upper=1, objective=lambda x: (x - TARGET) @ (x - TARGET) / 2, solutions=[1, 1])
    result = vibench.solve(problem, forward, stop="distance", tol=1e-9)
    assert (result.status, result.distance, result.objective) == ("solved", 0, 6.5)


def test_data_follows_from_seed_and_start():
    def drawn(rng, n: int = 3):
        return Problem(vibench.Affine(np.eye(n), rng.normal(size=n)), np.zeros(n))

    runs = [
        ("feasible-newton", 1, 1),
        ("fb-newton", 1, 1),
        ("fb-newton", 2, 1),
        ("fb-newton", 1, 2),
    ]
    first, *others = (
        vibench.solve(drawn, method, seed=seed, start=start).x for method, seed, start in runs
    )
    assert [np.allclose(first, other, atol=1e-4) for other in others] == [True, False, False]


def test_arrays_belong_to_the_problem():
    answer, lower = np.empty(2), np.array([0.0, 5])

    def careless(x):
        answer[:] = x - TARGET
        x[:] = lower[:] = np.nan
        return answer

    result = vibench.solve(Problem(careless, [9, 9], lower=lower), "feasible-newton")
    assert result.x == pytest.approx([3, 5], abs=1e-4)


def test_an_exception_in_f_costs_only_the_row_that_meets_it():
    def far(run):
        run.F([-1])

    problem = Problem(lambda x: math.log(x[0]) if x[0] > 0 else int("a"), [2], lower=0.5)
    rows = vibench.run(
        problems=problem, algorithms=[far, forward], starts=2, jobs=1, report=False
    ).rows
    assert [row["status"] for row in rows] == ["error", "error", "solved", "solved"]
    assert rows[0]["note"].startswith("ValueError: ")
    assert "(test_problems.py:" in rows[0]["note"]


@pytest.mark.parametrize(
    ("problem", "note"),
    [
        (Problem(lambda x: x[:, None], [1, 2]), "F(x) has shape (2, 1), not (2,)"),
        (Problem(lambda x: x.astype(np.float32), [1, 2]), "F(x) has dtype float32"),
        (Problem(lambda x: None, [1, 2]), "F(x) is None"),
        (Problem(lambda x: {}["key"], [1, 2]), "KeyError: 'key'"),
        (pull(jacobian=lambda x: np.eye(3)), "the Jacobian has shape (3, 3), not (2, 2)"),
        (
            pull(jacobian=lambda x: np.ones((2, 2)), sparsity=np.eye(2)),
            "[0, 1], outside its pattern",
        ),
    ],
)
def test_mistakes_in_a_callback_are_named_under_a_c_method(problem, note):
    result = vibench.solve(problem, "fb-newton")
    assert result.status == "error"
    assert note in result.note
    assert "(test_problems.py:" in result.note


def test_a_projection_must_respect_the_bounds():
    result = vibench.solve(pull(project=onto_disc, upper=0.5), forward, stop="natural-residual")
    assert result.status == "error"
    assert "must respect `lower` and `upper`" in result.note


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (pull(lower=[1, 2, 3]), r"lower has shape \(3,\), not \(2,\)"),
        (pull(lower=1, upper=0), "empty box"),
        (pull(sets=vibench.Ball(on=range(1, 3))), r"within range\(2\)"),
        (pull(sets=[onto_disc]), "takes sets such as"),
        (Problem(np.exp, []), "at least one variable"),
        (lambda rng: np.exp, "must return a vibench.Problem"),
    ],
)
def test_a_wrong_description_is_refused(problem, message):
    with pytest.raises(vibench.Error, match=message):
        vibench.solve(problem)


CHECKED = """
    from typing import Literal
    import numpy as np
    import vibench
    Fault = Literal["none", "slope", "twice", "askew", "vertex", "raise", "overflow", "bug"]
    @vibench.problem
    def disc(rng, fault: Fault = "none"):
        def project(x):
            if fault == "raise" and np.linalg.norm(x) > 50:
                raise vibench.Undefined("too far")
            if fault == "overflow" and np.linalg.norm(x) > 50:
                raise OverflowError("too far")
            if fault == "bug" and np.linalg.norm(x) > 50:
                raise KeyError(fault)
            length = {"twice": 2, "askew": max(1, 2 * abs(x).max())}.get(fault)
            return x / (length or max(1, np.linalg.norm(x)))

        def minimise(f):
            return (1 if fault == "vertex" else -1) * f / np.linalg.norm(f)

        return vibench.Problem(
            lambda x: x - [3, 4], [0, 0], sets=vibench.Projection(project, minimise),
            jacobian=lambda x: np.diag([1, 2 if fault == "slope" else 1]), solutions=[0.6, 0.8])
"""


@pytest.mark.parametrize(
    ("fault", "finding"),
    [
        ("none", "No fault found."),
        ("slope", "FAULT  jacobian     entry (2, 2)"),
        ("twice", "FAULT  projection   it moves a point that it gave"),
        ("askew", "the set has nearer points"),
        ("vertex", "FAULT  minimiser"),
        ("raise", "undefined    last by too far (checked.py:9"),
        ("overflow", "FAULT  error        OverflowError: too far (checked.py:11"),
        ("bug", "FAULT  error        KeyError: 'bug' (checked.py:"),
    ],
)
def test_check_on_a_set_given_by_its_projection(fault, finding):
    write("checked.py", CHECKED)
    assert (
        finding
        in program(f"check --plugin checked.py disc:fault={fault}", int(fault != "none")).stdout
    )
