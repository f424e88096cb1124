"""Each folder of papers/ gives the values that its README states."""

import csv
import runpy
from pathlib import Path

import numpy as np
import pytest
from support import SOURCE, needs_library

import vibench

pytestmark = needs_library

PAPERS = SOURCE / "papers"

TAN_ALGORITHMS = [
    "modified-seg:b2=1.5",
    "modified-seg",
    "modified-seg:b2=1.5,rule=search",
    "modified-seg:rule=search",
    "modified-seg:b1=0.8",
    "modified-seg:b1=0.8,rule=search",
]


def rebuild(name, capsys):
    results = vibench.run(PAPERS / name / "study.yaml")
    assert {row["status"] for row in results.rows} == {"finished"}
    messages = capsys.readouterr().err
    assert "warning" not in messages
    assert "left out" not in messages
    return results


def tan_errors(results):
    """To three digits, with a row for each algorithm and a column for each start."""
    found = {(row["algorithm"], row["start"]): row["distance"] for row in results.rows}
    return [[f"{found[name, start]:.2e}" for start in (1, 2, 3, 4)] for name in TAN_ALGORITHMS]


def tan_published():
    with (PAPERS / "tan-li-qin/published.csv").open() as file:
        return np.reshape([row["distance"] for row in csv.DictReader(file)], (6, 4)).tolist()


def test_tan_li_qin(capsys):
    results = rebuild("tan-li-qin", capsys)
    assert tan_errors(results) == [
        ["6.71e-19", "1.85e-18", "1.07e-18", "7.64e-19"],
        ["1.18e-13", "3.16e-13", "2.83e-13", "1.48e-13"],
        ["6.47e-19", "3.48e-18", "2.83e-18", "1.02e-18"],
        ["7.50e-13", "3.68e-12", "3.02e-12", "1.13e-12"],
        ["4.20e-18", "1.54e-17", "1.37e-17", "5.15e-18"],
        ["5.11e-15", "1.91e-14", "2.03e-14", "7.82e-15"],
    ]
    table = Path(results, "tables/errors.md").read_text()
    assert table.split("**")[1::2][-4:] == [
        "1.85 × 10⁻¹⁸",
        "1.07 × 10⁻¹⁸",
        "7.64 × 10⁻¹⁹",
        "6.47 × 10⁻¹⁹",
    ]


def test_tan_li_qin_with_another_map_onto_the_ball():
    ball = runpy.run_path(PAPERS / "tan-li-qin/problem.py")["l2_ball"](None)
    problem = vibench.Problem(
        ball.F, ball.x0, project=lambda x: x / max(1, x @ x), solutions=ball.solutions
    )
    results = vibench.run(
        problems=problem,
        algorithms=TAN_ALGORITHMS,
        plugins=PAPERS / "tan-li-qin/methods.py",
        budget={"iter": 50},
        stop="distance",
        report=False,
    )
    assert tan_errors(results) == tan_published()


def test_malitsky(capsys):
    start = np.loadtxt(PAPERS / "malitsky/start.csv")
    assert list(start) == list(np.random.RandomState(123).uniform(-10, 10, 1000))
    results = rebuild("malitsky", capsys)

    def counts(row):
        return row["iter"], row["projections"], row["nf"]

    assert {row["algorithm"]: counts(row) for row in results.rows} == {
        "pegm": (78, 78, 154),
        "fbf": (139, 295, 436),
    }
    assert (138, 292, 432) in [counts(at) for at in results.traces if at["algorithm"] == "fbf"]
    assert Path(results, "figures/movement.png").exists()


def test_alacaoglu_malitsky(capsys):
    results = rebuild("alacaoglu-malitsky", capsys)
    plain = {(r["problem"], r["start"]): r for r in results.rows if r["algorithm"] != "eg-vr"}
    reduced = [row for row in results.rows if row["algorithm"] == "eg-vr"]
    assert len({row["gap"] for row in reduced}) == 9
    for row in reduced:
        assert row["samples"] == row["iter"] + 200
        assert row["epochs"] == pytest.approx(row["nf"] + row["samples"] / 200)
        assert 298.9 < row["epochs"] <= 300
        assert row["gap"] < plain[row["problem"], row["start"]]["gap"]
    assert all(row["epochs"] == row["nf"] for row in plain.values())
    assert Path(results, "figures/gap.png").exists()
    lines = Path(results, "tables/gaps.md").read_text().splitlines()
    assert [line.count("**") for line in lines if "| EG" in line] == [0, 6] * 3
    assert "Lowest final gap at a budget of 300 epochs" in Path(results, "report.html").read_text()

    row = reduced[-1]
    again = vibench.solve(
        row["problem"],
        "eg-vr",
        start=row["start"],
        budget={"epochs": 300},
        stop="gap",
        plugins=[PAPERS / "alacaoglu-malitsky" / name for name in ("games.py", "methods.py")],
    )
    assert (again.iter, again.gap) == (row["iter"], row["gap"])
