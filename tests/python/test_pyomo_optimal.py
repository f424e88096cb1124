"""What Pyomo's users are told about optimisation models is true."""

import csv
import itertools
import math
import os
import shutil
import sys
from pathlib import Path

import pytest
from support import PROGRAM, needs_library, program, write

pyo = pytest.importorskip("pyomo.environ")
Condition = pyo.TerminationCondition
FREE = (None, None)
POSITIVE = (0, None)


def model(start, objective, constraints=lambda *_: [], bounds=FREE, sense=pyo.minimize):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(len(start)), initialize=dict(enumerate(start)), bounds=bounds)
    m.objective = pyo.Objective(expr=objective(*m.x.values()), sense=sense)
    m.c = pyo.ConstraintList()
    for row in constraints(*m.x.values()):
        m.c.add(row)
    return m


def solve(m, **options):
    solver = pyo.SolverFactory("asl:vibench", executable=PROGRAM)
    results = solver.solve(m, options=options, load_solutions=False, tee=True)
    if len(results.solution) > 0:
        m.solutions.load_from(results)
    return results.solver


def near(value):
    return pytest.approx(value, abs=1e-4)


def point(m):
    return [x.value for x in m.x.values()]


def product(start):
    return model(start, lambda x, y: x * y, lambda x, y: [x + y <= 10], POSITIVE, pyo.maximize)


def hairy(x, y):
    fur = pyo.sin(7 * x) ** 2 * pyo.cos(7 * y) ** 2
    return 30 * fur + 100 * pyo.sqrt(0.01 + (x - y) ** 2) + 100 * pyo.sqrt(0.01 + x**2)


def hs071():
    return model(
        [1, 5, 5, 1],
        lambda a, b, c, d: a * d * (a + b + c) + c,
        lambda a, b, c, d: [a * b * c * d >= 25, a**2 + b**2 + c**2 + d**2 == 40],
        (1, 5),
    )


OPTIMA = {
    "product": (lambda: product([1, 2]), [5, 5]),
    "product from its corner": (lambda: product([0, 0]), [5, 5]),
    "cosine": (lambda: model([0.5], pyo.cos), [math.pi]),
    "two wells": (lambda: model([0.4], lambda x: x**4 - 2 * x**2), [1]),
    "hairy": (lambda: model([-5, -7], hairy), [0, 0]),
    "cube": (lambda: model([1], lambda x: x**3, bounds=(-2, None)), [-2]),
    "cube from its inflection": (lambda: model([0], lambda x: x**3, bounds=(-2, None)), [-2]),
    "top of a circle": (
        lambda: model([0, 1], lambda x, y: y, lambda x, y: [x**2 + y**2 == 1]),
        [0, -1],
    ),
}


@pytest.mark.parametrize("options", [{}, {"algorithm": "interior-point"}], ids=["own", "chosen"])
@pytest.mark.parametrize("name", OPTIMA)
def test_optimal_is_a_local_optimum(name, options):
    build, answer = OPTIMA[name]
    m = build()
    first = m.objective.sense * m.objective()
    number = solve(m, **options).id
    assert m.objective.sense * m.objective() <= first
    if number == 0 or not options:
        assert (number, point(m)) == (0, near(answer))


UNBOUNDED = {
    "concave": lambda: model([0], lambda x: -((x - 1) ** 2)),
    "concave from its top": lambda: model([1], lambda x: -((x - 1) ** 2)),
    "cube": lambda: model([1], lambda x: x**3),
    "exponential": lambda: model([0], pyo.exp, sense=pyo.maximize),
    "linear": lambda: model([0, 0], lambda x, y: -x - y, lambda x, y: [x - y <= 1], POSITIVE),
    "linear and free": lambda: model([0, 0], lambda x, y: x, lambda x, y: [x + 2 * y == 1]),
    "in a parabola": lambda: model([0, 1], lambda x, y: -x - y, lambda x, y: [y >= x**2]),
    "along a parabola": lambda: model([2, 1], lambda x, y: -(x**2), lambda x, y: [y == x**2]),
}


@pytest.mark.parametrize("name", UNBOUNDED)
def test_an_unbounded_model(name):
    outcome = solve(UNBOUNDED[name]())
    assert (outcome.id, outcome.termination_condition) == (300, Condition.unbounded)


def test_a_ray_outside_the_constraints_is_not_unbounded():
    m = model([0, 0], lambda x, y: -(x**2), lambda x, y: [y**2 <= -1])
    assert solve(m).id not in (0, 100, 300)


@pytest.mark.parametrize(("power", "bound"), [(3, 1e10), (2, 1e15)])
def test_a_far_bound_is_not_unbounded(power, bound):
    m = model([1], lambda x: x**power, bounds=(0, bound), sense=pyo.maximize)
    assert solve(m).id != 300
    assert point(m) == pytest.approx([bound])


@pytest.mark.parametrize(("linear", "number"), [(True, 200), (False, 201)])
def test_constraints_that_contradict_along_a_ray_are_not_unbounded(linear, number):
    def rows(x, y):
        return [x + y <= 1, x + y >= 2, x <= 4 if linear else x * y <= 4]

    assert solve(model([0, 0], lambda x, y: x, rows)).id == number


def test_far_starts_are_tried_before_a_model_is_called_infeasible():
    m = model([0], lambda x: x, lambda x: [x**3 - 20 * x**2 >= 100])
    assert (solve(m).id, point(m)) == (0, near([20.24401]))


def test_an_undefined_start_is_told_what_to_change():
    outcome = solve(model([0], lambda x: x - pyo.log(x - 5)))
    assert (outcome.id, "initial values" in outcome.message) == (501, True)


def test_a_start_where_the_gradient_underflows_is_doubted():
    assert solve(model([30], lambda x: -pyo.exp(-(x**2))), algorithm="interior-descent").id == 100


def two_discs():
    return model([0, 1], lambda x, y: y, lambda x, y: [x**2 + y**2 <= 1, (x - 3) ** 2 + y**2 <= 1])


def test_two_discs_that_do_not_meet_are_probably_infeasible():
    assert solve(two_discs()).id == 201


def test_a_nonlinear_equality_needs_no_option():
    m = hs071()
    outcome = solve(m)
    assert (outcome.id, m.objective()) == (0, near(17.0140173))
    assert "solved by interior-descent" in outcome.message


def test_an_objective_that_a_variable_stands_for(capsys):
    """As models from GAMS have it."""
    m = model([-5, -7, 0], lambda x, y, t: t, lambda x, y, t: [t == hairy(x, y)])
    assert solve(m).id == 0
    assert "run 2" not in capsys.readouterr().out


DEVICES = {
    "smaller shift for a linear variable": lambda: model(
        [0, 1], lambda x, t: t, lambda x, t: [t >= pyo.cos(x)]
    ),
    "second-order correction": lambda: model(
        [math.cos(0.3), math.sin(0.3)],
        lambda x, y: 100 * (x * x + y * y - 1) - x,
        lambda x, y: [x * x + y * y == 1],
    ),
    "slack reset": lambda: model(
        [3, 1],
        lambda x, y: (x - 100) ** 2 + (y - 100) ** 2,
        lambda x, y: [x**3 * y**3 >= 1],
        POSITIVE,
    ),
    "row scaling": lambda: model(
        [10, 1],
        lambda x, y: (x - 2) ** 2 + (y - 1) ** 2,
        lambda x, y: [1e6 * (x * x + y * y) <= 1e6, x * y >= 0.1],
    ),
}


@pytest.mark.parametrize("name", DEVICES)
def test_a_device_of_interior_descent_saves_iterations(name):
    assert solve(DEVICES[name](), algorithm="interior-descent", max_iter=14).id == 0


def test_another_method_answers_where_the_first_fails(capsys):
    """Only a method that first projects the start finds the logarithm defined."""
    m = model([0, 0], lambda x, y: x + y - pyo.log(x + y), lambda x, y: [x >= 1, y >= 2])
    outcome = solve(m)
    assert (outcome.id, point(m)) == (0, near([1, 2]))
    assert "solved by feasible-newton" in outcome.message
    assert "run 1: domain_error by interior-descent" in capsys.readouterr().out


def test_a_chosen_algorithm_is_not_replaced_and_its_failure_is_printed(capsys):
    assert solve(hs071(), algorithm="lemke").id == 502
    log = capsys.readouterr().out
    assert "leave out that option" in log
    assert "run 2" not in log


def test_all_runs_share_the_limit(capsys):
    assert solve(two_discs(), max_iter=150).id == 400
    runs = [line for line in capsys.readouterr().out.splitlines() if line.startswith("run ")]
    assert len(runs) > 1
    assert sum(int(line.split("iterations ")[1].split(",")[0]) for line in runs) == 150


def test_a_feasible_start_is_kept_if_nothing_is_better():
    m = model([1, 0], lambda x, y: x + y, lambda x, y: [x**2 + y**2 == 1])
    assert solve(m, max_iter=1).id == 400
    assert point(m) == [1, 0]


def test_the_barrier_does_not_carry_a_good_start_to_a_worse_minimum():
    m = model([0], lambda x: (x - 0.5) ** 2 - pyo.exp(-1e6 * x**2), bounds=(0, 1))
    assert solve(m).id == 0
    assert m.objective() == near(-0.75)


def test_a_start_at_the_optimum_is_not_lost_to_the_barrier():
    m = model([0, 1], lambda x, y: 1e3 * x - y, lambda x, y: [x**2 + y**2 == 1], POSITIVE)
    assert (solve(m).id, m.objective()) == (0, pytest.approx(-1, abs=1e-7))


def test_rounding_in_the_objective_does_not_stop_the_last_steps():
    def noisy(x):
        return pyo.exp(x) - 2 * x + 1e9 * (pyo.sin(x) ** 2 + pyo.cos(x) ** 2 - 1)

    for start in range(1, 9):
        assert solve(model([start], noisy), algorithm="interior-descent").id == 0


def test_large_terms_do_not_hide_an_optimum():
    m = model([1], lambda x: 1e14 * (x**3 / 3 - 2 * x))
    assert (solve(m).id, point(m)) == (0, near([math.sqrt(2)]))


def test_a_start_where_the_violation_is_stationary_is_no_evidence():
    """Nor does the start that replaces it depend on the name that Pyomo gives the file."""
    answers = set()
    for _ in range(3):
        m = at_zero(2, lambda x, y: (x**2 + y**2) ** 2, lambda x, y: [x**2 + y**2 == 1])
        assert (solve(m).id, m.objective()) == (0, near(1))
        answers.add(tuple(point(m)))
    assert len(answers) == 1


def test_no_root_found_is_not_infeasible():
    m = model([1], lambda x: 0, lambda x: [x**3 - 2 * x + 2 == 0])
    assert solve(m, algorithm="feasible").id == 500


@pytest.mark.parametrize("options", [{}, {"algorithm": "interior-point"}], ids=["own", "chosen"])
def test_a_redundant_equation_is_not_infeasible(options):
    def markets(p, q):
        income = 4 + 3 * p + 10 * q
        return [0.2 * income == 4, 0.3 * income / p == 3, 0.5 * income / q == 10]

    m = model([1, 1], lambda p, q: 0, markets, (0.001, None))
    assert (solve(m, **options).id, point(m)) == (0, near([2, 1]))


def test_redundant_equations_beside_an_objective():
    def circles(x, y):
        square = x**2 + y**2
        return [square == 1, 2 * square == 2, square**2 == 1]

    m = model([2, 0], lambda x, y: x + y, circles)
    assert (solve(m).id, m.objective()) == (0, near(-math.sqrt(2)))


def test_a_flat_optimum_is_settled_and_a_doubt_that_stays_is_printed(capsys):
    def flat():
        return model([0], lambda x: 1e-7 * (x - 5) ** 2)

    m = flat()
    assert (solve(m).id, point(m)) == (0, near([5]))
    assert "warning" not in capsys.readouterr().out
    assert solve(flat(), tol=1e-10).id == 100
    assert "warning: the answer is in doubt" in capsys.readouterr().out


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
@pytest.mark.parametrize(
    "names", [("lower_bound_duals", "upper_bound_duals"), ("ipopt_zL_out", "ipopt_zU_out")]
)
def test_the_dual_of_a_bound_is_the_slope_of_the_optimum(names, sense):
    m = model(
        [0, 0], lambda x, y: sense * ((x + 1) ** 2 + (y - 4) ** 2), bounds=(0, 1), sense=sense
    )
    for name in names:
        m.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    assert solve(m).id == 0
    duals = [m.component(name).get(x, 0) for name in names for x in m.x.values()]
    assert duals == near([2 * sense, 0, 0, -6 * sense])


def at_zero(n, objective, constraints=lambda *_: [], bounds=FREE):
    return model([0] * n, objective, constraints, bounds)


def quadrant(x, y):
    return [x >= 0, y >= 0]


def chain(*x):
    """One direction in 2,000 curves down, and only slightly."""
    return sum((a - b) ** 2 for a, b in itertools.pairwise(x)) - 1e-4 * x[700] ** 2


NOT_OPTIMA = {
    "corner": lambda: product([0, 0]),
    "corner_of_three": lambda: at_zero(3, lambda x, y, z: -x * y * z, bounds=POSITIVE),
    "behind_a_steeper_saddle": lambda: at_zero(
        4, lambda x, y, u, v: 10 * x * y - u * v, bounds=POSITIVE
    ),
    "first_edge": lambda: at_zero(2, lambda x, y: 10 * x * y - x**2 + y**2, quadrant),
    "second_edge": lambda: at_zero(2, lambda x, y: 10 * x * y + x**2 - y**2, quadrant),
    "inflection": lambda: at_zero(1, lambda x: x**3),
    "near_an_inflection": lambda: model([1e-3, 0], lambda x, y: x**3 + y**4),
    "quartic": lambda: at_zero(2, lambda x, y: x**2 - y**4),
    "flat_in_two": lambda: at_zero(2, lambda x, y: 10 * x**4 - y**4),
    "flat_in_four": lambda: at_zero(4, lambda x, y, u, v: x * y * u * v),
    "wide": lambda: at_zero(1, lambda x: pyo.cos(x / 1e5)),
    "curved_constraint": lambda: model([0, 1], lambda x, y: y, lambda x, y: [x**2 + y**2 == 1]),
    "badly_scaled": lambda: at_zero(2, lambda x, y: 1e9 * x**2 - 1e-3 * y**2),
    "large": lambda: at_zero(2000, chain),
}
LOCAL_OPTIMA = {
    "saddle_outside": lambda: at_zero(2, lambda x, y: x * y, bounds=POSITIVE),
    "cube_at_a_bound": lambda: at_zero(1, lambda x: x**3, bounds=POSITIVE),
    "small_multiplier": lambda: at_zero(1, lambda x: 1e-3 * x - x**2, bounds=POSITIVE),
    "along_an_equation": lambda: at_zero(2, lambda x, y: 2 * x**2 - y**2, lambda x, y: [x == y]),
    "flat": lambda: at_zero(2, lambda x, y: x**4 + (x - y) ** 6),
    "valley": lambda: model([1, 0], lambda x, y: (x**2 + y**2 - 1) ** 2),
    "lower_well_nearby": lambda: at_zero(1, lambda x: x**2 - 20 * x**3 + 50 * x**4),
}


@needs_library
def test_a_study_doubts_just_the_solutions_that_are_no_optima():
    stay = "import vibench\n@vibench.algorithm\ndef stay(run):\n"
    write("stay.py", stay + "    run.continues(run.x0)\n    return run.x0\n")
    Path("models").mkdir()
    for name, build in (NOT_OPTIMA | LOCAL_OPTIMA).items():
        build().write(f"models/{name}.nl")
    line = "run --plugin stay.py -p models -a stay --starts 1 -j 1 --no-report -o out"
    program(line, VIBENCH_PYTHON=sys.executable)
    rows = list(csv.DictReader(Path("out/runs.csv").read_text().splitlines()))
    assert {row["status"] for row in rows} == {"solved"}
    doubted = {Path(row["problem"]).stem for row in rows if "no local optimum" in row["doubt"]}
    assert doubted == set(NOT_OPTIMA)


@pytest.mark.skipif(not os.environ.get("VIBENCH_DATA"), reason="needs the public model files")
def test_the_public_nonconvex_models_are_solved():
    folder = Path(os.environ["VIBENCH_DATA"], "nl-nonconvex")
    rows = list(csv.DictReader((folder / "optima.csv").read_text().splitlines()))
    solved = 0
    for row in rows:
        shutil.copy(folder / f"{row['name']}.nl", "model.nl")
        log = program("model -AMPL").stdout
        number = int(Path("model.sol").read_text().split("objno 0 ")[1].split()[0])
        assert number // 100 not in (2, 3), log
        solved += number == 0
        if number == 0 and row["not_a_minimum"]:
            value = float(log.split("objective ")[-1])
            assert value != pytest.approx(float(row["not_a_minimum"]), rel=1e-4), log
    assert solved >= 0.95 * len(rows)
