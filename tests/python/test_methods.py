"""Methods in Python: what they are given, and what becomes of their mistakes."""

import importlib.machinery
import os
import sys
import threading
import time

import numpy as np
import pytest
import scipy.sparse.linalg
from support import forward, needs_library, write

import vibench

pytestmark = needs_library


def test_iterates_and_counts_are_those_of_the_same_loop_in_numpy():
    matrix, q = np.array([[2.0, 1], [-1, 2]]), np.array([-3.0, 4])
    problem = vibench.Problem(vibench.Affine(matrix, q), [5, 5], lower=0)
    result = vibench.solve(
        problem, vibench.algorithm(forward).using(step=0.05), max_iter=7, trace=True
    )
    x = np.array([5.0, 5])
    for _ in range(7):
        x = np.maximum(x - 0.05 * (matrix @ x + q), 0)
    assert result.x == pytest.approx(x, rel=1e-14)
    assert (result.status, result.algorithm) == ("max_iter", "forward:step=0.05")
    assert (result.iter, result.nf, result.nj, result.projections) == (7, 7, 0, 8)
    assert [(point["iter"], point["step"]) for point in result.trace] == [
        (k, 0.05) for k in range(8)
    ]


@pytest.mark.parametrize("dense", [False, True])
def test_newton_on_the_kkt_system_of_a_c_problem(dense):
    def newton(run):
        x, y, z = run.x0, run.y0, run.z0
        while run.continues(x, y, z):
            matrices = run.jacobian(x, dense=dense), run.hessian(x, y, z, dense=dense)
            matrices += (run.constraint_jacobians(x, dense=dense)[1],)
            assert all(scipy.sparse.issparse(each) != dense for each in matrices)
            jacobian, hessian, rows = (each if dense else each.toarray() for each in matrices)
            g = run.constraints(x)[1]
            root = np.hypot(g, z) + 1e-300
            residual = np.concatenate([run.F(x) + rows.T @ z, root + g - z])
            lower = [(g / root + 1)[:, None] * rows, np.diag(z / root - 1)]
            step = np.linalg.solve(np.block([[jacobian + hessian, rows.T], lower]), -residual)
            x, z = x + step[: run.n], z + step[run.n :]
        return x, y, z

    expected = vibench.solve("taji-ball", tol=1e-20)
    result = vibench.solve("taji-ball", newton, x0=expected.x + 0.1, tol=1e-20)
    assert result.status == "solved", result.note
    assert result.x == pytest.approx(expected.x, abs=1e-8)
    assert result.z == pytest.approx(expected.z, abs=1e-8)
    assert result.nj == result.iter < 15


def test_what_a_method_is_told():
    def method(run):
        told = run.n, run.p, run.m, run.affine, run.polyhedral, run.stop, run.tol, run.max_iter
        run.end("stalled", f"{told} {run.lower} {run.upper} 100%s")

    problem = vibench.Problem(
        np.exp, [1, 2], lower=[0, -np.inf], upper=3, sets=vibench.Hyperplane(1, 1)
    )
    result = vibench.solve(problem, method, stop="natural-residual", tol=[0.1, 1e-3], max_iter=9)
    assert result.status == "stalled"
    assert (
        result.note
        == "(2, 1, 3, False, True, 'natural-residual', 0.001, 9) [  0. -inf] [3. 3.] 100%s"
    )


def test_the_referee_judges_the_answer():
    def boaster(run):
        run.end("solved")
        return run.x0

    assert vibench.solve("taji-ball", boaster).status == "false_claim"
    answer = vibench.solve("taji-ball", tol=1e-24).x
    silent = vibench.solve("taji-ball", lambda run: answer)
    assert (silent.status, silent.iter) == ("solved", None)


def test_f_only_withholds_the_jacobian():
    @vibench.algorithm(f_only=True)
    def cheat(run):
        assert not run.affine
        run.jacobian(run.x0)

    result = vibench.solve("hp-hard", cheat)
    assert result.status == "error"
    assert "uses F alone" in result.note


def test_an_exception_has_its_type_message_and_line(capsys):
    def method(run):
        forward(run)
        np.linalg.inv(np.zeros((2, 2)))

    result = vibench.solve("murty:n=2", method)
    line = method.__code__.co_firstlineno + 2
    assert result.status == "error"
    assert (
        result.note
        == f"LinAlgError: Singular matrix (test_methods.py:{line}: np.linalg.inv(np.zeros((2, 2))))"
    )
    shown = capsys.readouterr().err
    assert "Traceback" in shown
    assert f"line {line}, in method" in shown
    assert "_run.py" not in shown


def test_a_long_message_leaves_room_for_the_line():
    def method(run):
        raise KeyError("é\n" * 500)

    assert "... (test_methods.py:" in vibench.solve("murty", method).note


@pytest.mark.parametrize(
    ("mistake", "note"),
    [
        (lambda run: run.F(run.x0[:, None]), "x given to run.F has shape (5, 1), not (5,)"),
        (lambda run: run.F(1.0), "has shape (), not (5,)"),
        (lambda run: run.project(run.x0[:1]), "run.project has shape (1,), not (5,)"),
        (lambda run: run.F(run.x0 + 0j), "has dtype complex128"),
        (lambda run: run.continues(run.x0.astype(np.float32)), "has dtype float32, not float64"),
        (lambda run: run.continues(run.x0, run.y0), "z given to run.continues is None"),
        (lambda run: run.continues(run.x0, step=run.x0), "'step' is not one real number"),
        (lambda run: run.x0[:2], "x that the method returns has shape (2,), not (5,)"),
        (lambda run: None, "neither returns x nor shows"),
        (lambda run: run.end("tired"), "'tired' is not a status"),
        (lambda run: sys.exit(3), "SystemExit: 3"),
    ],
)
def test_mistakes_are_named(mistake, note):
    result = vibench.solve("taji-ball", mistake)
    assert result.status == "error"
    assert note in result.note
    assert "(test_methods.py:" in result.note


def test_arrays_belong_to_the_method():
    def vandal(run):
        x = run.project(list(run.x0))
        for array in (run.lower, run.upper, run.x0, run.z0, run.jacobian(x).indices):
            array[:] = 7
        while run.continues(shown := np.repeat(x, 2)[::2]):
            f, other = run.F(x), run.F(2 * shown)
            other[:] = shown[:] = np.nan
            x = run.project(x - 0.1 * f)
            run.project(np.arange(run.n))[:] = np.nan
        return x

    honest, result = (vibench.solve("murty:n=4", method) for method in (forward, vandal))
    assert (result.status, result.iter, list(result.x)) == ("solved", honest.iter, list(honest.x))


def test_a_kept_run_is_refused():
    kept = []

    def hoarder(run):
        kept.append(run.F)
        kept[0](run.x0)
        return forward(run)

    rows = vibench.run(
        problems="murty:n=2", algorithms=hoarder, starts=2, jobs=1, report=False
    ).rows
    assert [row["status"] for row in rows] == ["solved", "error"]
    assert "this run has ended" in rows[1]["note"]


def test_undefined_points_and_an_empty_set():
    def careful(run):
        with pytest.raises(vibench.Undefined):
            run.F([-1])
        return forward(run)

    problem = vibench.Problem(np.log, [2], lower=0.5)
    assert vibench.solve(problem, careful).x == pytest.approx([1], abs=1e-4)
    assert vibench.solve(problem, lambda run: run.F([-1])).status == "domain_error"
    empty = vibench.solve(vibench.Problem(np.exp, [2], lower=2, sets=vibench.Ball(1)), forward)
    assert (empty.status, empty.note) == ("unsupported", "X is empty")


def test_an_exception_a_crash_and_a_hang_cost_one_row_each():
    def raises(run):
        raise RuntimeError

    def crashes(run):
        os.abort()

    def hangs(run):
        time.sleep(1000)

    methods = [raises, crashes, hangs, forward]
    results = vibench.run(
        problems="murty:n=2", algorithms=methods, starts=1, jobs=1, time_limit=1, report=False
    )
    statuses = {row["algorithm"]: row["status"] for row in results.rows}
    assert statuses == {
        "raises": "error",
        "crashes": "crashed",
        "hangs": "time_limit",
        "forward": "solved",
    }


@pytest.mark.parametrize("load", [__import__, importlib.import_module])
def test_imports_are_off_the_clock(tmp_path, monkeypatch, load):
    """The module reports how long it took, so a slow machine makes no difference."""
    write(
        "slow.py",
        "import time\nbegan = time.monotonic()\ntime.sleep(0.3)\ntook = time.monotonic() - began\n",
    )
    monkeypatch.syspath_prepend(tmp_path)

    def method(run):
        began = time.monotonic()
        run.continues(run.x0)
        slow = load("slow")
        assert type(slow.__loader__) is importlib.machinery.SourceFileLoader
        run.continues(run.x0, rest=time.monotonic() - began - slow.took)

    first, second = vibench.solve("murty", method, trace=True).trace
    assert 0 < second["seconds"] - first["seconds"] < second["rest"] + 0.25


def test_numpy_and_scipy_use_one_thread():
    def method(run):
        matrix = np.random.default_rng(0).random((400, 400))
        scipy.linalg.lu_factor(matrix @ matrix)
        run.end("stalled", str(len(os.listdir("/proc/self/task"))))

    assert vibench.solve("murty", method).note == "1"


def test_a_busy_thread_in_the_caller_does_no_harm():
    done = threading.Event()

    def spin():
        while not done.is_set():
            pass

    thread = threading.Thread(target=spin)
    thread.start()
    try:
        assert vibench.solve("murty:n=2", forward, time_limit=60).status == "solved"
    finally:
        done.set()
        thread.join()
