"""The PIQP plug-in."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest
from support import needs_library

import vibench

pytestmark = needs_library


def solve(problem, algorithm="piqp"):
    return vibench.solve(problem, algorithm, plugins="piqp")


@pytest.mark.parametrize("algorithm", ["piqp", "piqp:dense=on"])
def test_every_kind_of_constraint_gets_its_multiplier(algorithm):
    """Each variable is pulled towards its target, against one constraint."""
    rows = vibench.Polyhedron([[0, 0, 1, 0]], [1], [[0, 0, 0, 1]], [2])
    lower, upper = [0, -np.inf, -np.inf, -np.inf], [np.inf, 1, 9, np.inf]
    pull = vibench.Affine(np.eye(4), [1, -3, -4, -6])
    result = solve(
        vibench.Problem(pull, np.zeros(4), lower=lower, upper=upper, sets=rows), algorithm
    )
    assert (result.status, result.iter) == ("solved", None)
    assert result.x == pytest.approx([0, 1, 1, 2], abs=1e-6)
    assert result.y == pytest.approx([4], abs=1e-6)
    assert result.z == pytest.approx([1, 2, 0, 3], abs=1e-6)


def test_what_is_no_convex_programme():
    assert solve("taji-ball").status == "unsupported"
    assert "prox" in vibench.solve("logistic", "piqp", plugins="piqp", stop="natural-residual").note
    assert "symmetric" in solve("murty").note
    unbounded = solve(vibench.Problem(vibench.Affine([[0]], -1), [0], lower=0))
    assert unbounded.status == "stalled"
    assert "PIQP_DUAL_INFEASIBLE" in unbounded.note


@pytest.mark.skipif("VIBENCH_DATA" not in os.environ, reason="VIBENCH_DATA is not set")
@pytest.mark.parametrize("name", ["HS21", "HS35", "HS51", "QAFIRO", "DUAL1", "AUG3DQP"])
def test_published_optima(name):
    folder = Path(os.environ["VIBENCH_DATA"], "nl-qp")
    with open(folder / "optima.csv") as file:
        optima = {row[0].removesuffix(".nl"): row[1] for row in csv.reader(file)}
    result = solve(folder / f"{name}.nl")
    assert result.status == "solved"
    assert result.objective == pytest.approx(float(optima[name]), rel=1e-4, abs=1e-4)
