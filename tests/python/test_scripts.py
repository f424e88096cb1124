"""What a script may have done before it calls us, and what it may get wrong in the call."""

import functools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import PROGRAM, forward, needs_library, program, write

import vibench
from vibench import Problem

pytestmark = needs_library

LOST_THREADS = "waits for threads that were started before it was called"


def script(text):
    write("script.py", text)
    done = subprocess.run(
        [sys.executable, "script.py"],
        capture_output=True,
        text=True,
        timeout=300,
        env=os.environ | {"PYTHONUNBUFFERED": ""},
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture
def pool():
    with ThreadPoolExecutor(1) as started:
        started.submit(int).result()
        yield started


@pytest.mark.parametrize("timeout", [None, 0.2])
def test_a_wait_for_a_thread_that_the_fork_lacks_is_refused(pool, timeout):
    def function(x):
        done = threading.Event()
        pool.submit(done.set)
        while not done.wait(timeout):  # JAX wakes like this, to look for signals
            pass
        return x

    with pytest.raises(vibench.Error, match=LOST_THREADS):
        vibench.solve(Problem(function, [1.0]), forward)


def test_threads_started_by_a_plug_ins_import_are_named_too():
    write(
        "mine.py",
        """
        import concurrent.futures, vibench
        pool = concurrent.futures.ThreadPoolExecutor(1)
        pool.submit(int).result()
        waits = vibench.algorithm(lambda run: pool.submit(int).result(), name="waits")
        """,
    )
    assert LOST_THREADS in program("run --plugin mine.py -p murty -a waits", status=2).stderr


@pytest.mark.usefixtures("pool")
def test_a_long_wait_that_ends_is_no_deadlock():
    def patient(run):
        threading.Event().wait(3)
        with ThreadPoolExecutor(1) as own:
            own.submit(subprocess.run, ["sleep", "3"]).result()
        return forward(run)

    assert vibench.solve("murty:n=2", patient).status == "solved"


def test_a_method_that_locks_itself_costs_one_row():
    done = script("""
        import threading, vibench
        print(vibench.solve("murty", lambda run: threading.Event().wait(), time_limit=3).status)
    """)
    assert done.stdout == "time_limit\n"


def test_unflushed_output_is_written_once():
    done = script("""
        import io, sys, vibench
        sys.stdout = io.TextIOWrapper(open(1, "wb", closefd=False))
        log = open("log", "w")
        print("before")
        print("before", file=log)
        vibench.solve("murty", lambda run: print("within", file=log, flush=True))
    """)
    assert done.stdout == "before\n"
    assert Path("log").read_text() == "before\nwithin\n"


def test_an_ignored_sigchld_does_no_harm():
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert vibench.solve("taji-ball").status == "solved"
        assert "signal 9" in vibench.solve("murty", lambda run: os.kill(os.getpid(), 9)).note
        with pytest.raises(vibench.Error, match="unknown problem"):
            vibench.solve("nothing")
        with pytest.raises(vibench.Error, match="died"):
            vibench.solve("murty", lambda run: os.kill(os.getppid(), 9))
    finally:
        signal.signal(signal.SIGCHLD, before)
    ignoring = ["env", "--ignore-signal=CHLD", PROGRAM]
    subprocess.run([*ignoring, "run", "-p", "taji-ball", "--starts", "1"], check=True)


def test_annotations_as_text():
    done = script('''
        from __future__ import annotations
        import functools, pathlib, typing, vibench
        if typing.TYPE_CHECKING:
            from vibench import Run
        Step = typing.Annotated[float, "(0,1]"]

        def plain(run: Run, step: Step = 1, count: "int" = 2, data: pathlib.Path | None = None):
            """Its own words."""
            run.end("stalled", f"{step} {count}")

        class Rule:
            def __call__(self, run: Run, step: Step = 0.5) -> Run:
                plain(run, step)

        half = functools.partial(plain, step=0.5)
        rule = Rule()
        for each in (half, rule, rule.__call__, functools.partial(rule), functools.cache(half)):
            method = vibench.algorithm(each)
            print(method.parameters[0].range, vibench.solve("murty", method).note)
        print(vibench.algorithm(half).summary)
    ''')
    assert done.stdout == "(0,1] 0.5 2\n" * 5 + "Its own words\n"


def test_an_annotation_that_cannot_be_read_is_named():
    def method(run, step: "Missing" = 1): ...  # noqa: F821

    with pytest.raises(TypeError, match=r"annotation of 'step' .* 'Missing'"):
        vibench.algorithm(method)


@pytest.mark.skipif(sys.version_info < (3, 14), reason="annotations are deferred from 3.14 on")
def test_deferred_annotations():
    def method(run: Missing, step: float = 1) -> Missing: ...  # noqa: F821

    for each in (method, functools.partial(method, step=2)):
        assert vibench.algorithm(each).parameters[0].read is float


def test_a_wrong_shape_of_x0_is_refused_where_it_is_written():
    with pytest.raises(ValueError, match=r"x0 has shape \(2, 1\), but must be one-dim"):
        Problem(np.sinh, np.ones((2, 1)))
    with pytest.raises(vibench.Error, match=r"\(test_scripts.py:\d+"):
        vibench.solve(Problem(np.sinh, np.ones(2), lower=np.zeros(3)))
    with pytest.raises(vibench.Error, match="--x0: 'nan'"):
        vibench.solve("murty:n=2", x0=np.ma.array([1, 2], mask=[0, 1]))


@pytest.mark.parametrize(
    ("algorithm", "keyword", "advice"),
    [
        (forward, "step", r"parameter of forward, .*\.using\(step="),
        (lambda run, r=1: None, "r", r"\.using\(r="),
        ("extragradient:nu=0.5", "tau_max", 'pass "extragradient:tau_max='),
        ("extragradient", "lipschitz", 'pass "extragradient:lipschitz='),
        ("feasible", "n", 'pass "murty:n='),
        (forward, "lipschitz", "an argument of vibench.Problem"),
        (forward, "colour", "--help lists them"),
    ],
)
def test_a_misplaced_keyword_is_told_where_it_goes(algorithm, keyword, advice):
    with pytest.raises(vibench.Error, match=advice):
        vibench.solve("murty", algorithm, **{keyword: 2})


def test_an_option_may_share_its_name_with_a_parameter():
    result = vibench.solve("murty", lambda run, max_iter=7: forward(run), max_iter=2)
    assert result.iter == 2


@pytest.mark.parametrize("tight", [1e-5, 5e-6])
def test_a_list_is_never_taken_for_a_decimal_comma(tight):
    results = vibench.run(
        problems="murty:n=2",
        algorithms=lambda run, size=1.0: forward(run),
        tol=[1, tight],
        vary={"size": [0, 5]},
        starts=1,
        report=False,
    )
    assert {row["tol"] for row in results.reached} == {1, tight}
    assert [row["algorithm"][-6:] for row in results.rows] == ["size=0", "size=5"]
    assert vibench.solve("murty:n=2", forward, tol=[1, tight]).psi <= tight


def test_repeat_runs_a_method_again_and_gives_its_processor_time():
    def counted(run):
        with Path("calls").open("a") as file:
            file.write("x")
        return forward(run)

    assert vibench.solve("murty:n=2", counted, repeat=3).cpu_seconds > 0
    results = vibench.run(
        problems="murty:n=2", algorithms=counted, starts=1, repeat=2, report=False
    )
    assert results.rows[0]["cpu_seconds"] > 0
    assert Path("calls").read_text() == "x" * 5


def test_a_method_that_waits_between_iterates_is_not_refused():
    def waits(run):
        while run.continues(run.x0):
            threading.Event().wait(0.3)

    done = threading.Event()
    threading.Thread(target=done.wait, daemon=True).start()
    try:
        assert vibench.solve("taji-ball", waits, max_iter=14).status == "max_iter"
    finally:
        done.set()


def test_a_method_may_use_a_pool_of_processes():
    def delegates(run):
        with multiprocessing.get_context("fork").Pool(1) as pool:
            pool.apply_async(time.sleep, (100,))
            time.sleep(0.2)
        return run.x0

    assert vibench.solve("taji-ball", delegates, time_limit=20).status == "stalled"
