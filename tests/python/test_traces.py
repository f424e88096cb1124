"""What a trace holds, and that keeping one changes no row."""

import numpy as np

import vibench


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
