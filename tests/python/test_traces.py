"""What a trace holds, and that keeping one changes no row."""

import functools

import numpy as np
from support import needs_library

import vibench

pytestmark = needs_library


def test_an_objective_that_raises_on_the_way_changes_no_row():
    problem = vibench.Problem(
        F=lambda x: x - 1, x0=np.zeros(2), lower=0, objective=lambda x: 1 / float(x[0])
    )
    result = vibench.solve(problem, "fb-newton", trace=True)
    assert result.status == "solved"
    assert result.trace[0]["objective"] is None
    assert result.trace[-1]["objective"] == result.objective


def test_a_method_keeps_the_names_that_it_records():
    def records(run):
        x = run.project(run.x0)
        names = {"projections": 103, "gap": 4, "L": 5, "l": 6, "a b": 7, "a-b": 8}
        while run.continues(x, **names):
            x = run.project(x - 0.05 * run.F(x))

    result = vibench.solve("taji-ball", records, max_iter=1, trace=True)
    last = result.trace[-1]
    assert (last["projections"], last["referee_projections"], last["own_gap"]) == (103, 2, 4)
    assert (result.projections, result.own_projections, result.own_gap) == (2, 103, 4)
    assert (result.L, result.l, result.a_b, result.a_b_) == (5, 6, 7, 8)


def test_an_average_that_was_never_shown_is_doubted():
    def averages(run):
        x = mean = run.project(run.x0)
        while run.continues(x):
            x = run.project(x - 0.05 * run.F(x))
            mean = (mean + x) / 2
        return mean

    for budget in ("iter=5", "nf=5"):
        assert "another x" in vibench.solve("taji-ball", averages, budget=budget).doubt


def test_a_prox_that_leaves_x_is_doubted():
    problem = vibench.Problem(F=lambda x: x - 2, x0=np.zeros(2), upper=1, prox=lambda x, step: x)
    result = vibench.solve(problem, "forward-backward", stop="natural-residual")
    assert "outside X" in result.doubt


def test_listed_starts_share_their_data_and_tell_their_number():
    def cases(rng):
        target = rng.random(2)
        return vibench.Problem(F=lambda x: x - target, x0={"A": np.ones(2), "B": np.ones(2)})

    def jumps(run):
        run.continues(run.x0, case=run.start)
        return run.x0 - run.F(run.x0)

    first, second = (vibench.solve(cases, jumps, start=start) for start in (1, 2))
    assert list(first.x) == list(second.x)
    assert (first.case, second.case) == (1, 2)


def test_iterations_that_are_not_shown_win_nothing():
    def hides(run, shown: int = 1):
        x = run.project(run.x0)
        for _ in range(300):
            x = run.project(x - 0.05 * run.F(x))
        while shown and run.continues(x):
            x = run.project(x - 0.05 * run.F(x))
        return x

    method = vibench.algorithm(hides)
    assert "before it showed" in vibench.solve("taji-ball", method, budget="iter=5").doubt
    assert vibench.solve("taji-ball", method, stop="step-length", tol=1e-3).iter is None
    assert (
        vibench.solve("taji-ball", functools.partial(hides, shown=0), budget="iter=5").status
        == "unsupported"
    )


def test_noise_that_is_small_at_the_start_cannot_decide_the_verdict():
    problem = vibench.Problem(F=lambda x: x + 1e-3 * np.random.normal(size=1), x0=[1e4])
    result = vibench.solve(problem, "forward-backward:step=0.5", stop="natural-residual", tol=1e-5)
    assert (result.status, result.note[:17]) == ("error", "F gave two values")


def test_repeats_that_end_elsewhere_are_not_mixed():
    calls = []

    def drifts(run):
        calls.append(1)
        x = run.project(run.x0)
        while run.continues(x):
            x = run.project(x - 0.01 * len(calls) * run.F(x))

    assert "another course" in vibench.solve("taji-ball", drifts, budget="iter=5", repeat=2).note
