"""vibench as a solver of Pyomo, through the AMPL solver protocol."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import needs_library

pyo = pytest.importorskip("pyomo.environ")
mpec = pytest.importorskip("pyomo.mpec")
systems = pytest.importorskip("systems")
Condition = pyo.TerminationCondition
PROGRAM = os.environ["VIBENCH"]


@pytest.fixture(autouse=True)
def _program_on_path(monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}")


def solve(model, **options):
    results = pyo.SolverFactory("asl:vibench").solve(
        model, options=options, load_solutions=False, symbolic_solver_labels=True
    )
    if results.solver.id < 200:
        model.solutions.load_from(results)
    return results.solver


def near(value):
    return pytest.approx(value, abs=1e-4)


def market():
    """Demand q = 10 - p² meets supply at the cost 2 + q, at q = 1 and p = 3."""
    m = pyo.ConcreteModel()
    m.q = pyo.Var(within=pyo.NonNegativeReals)
    m.p = pyo.Var(within=pyo.NonNegativeReals, initialize=1)
    m.demand = pyo.Constraint(expr=10 - m.q - m.p**2 == 0)
    m.supply = mpec.Complementarity(expr=mpec.complements(m.q >= 0, 2 + m.q - m.p >= 0))
    return m


FORMS = {
    "variable first": (lambda x: (x >= 0, x**3 - 8 >= 0), 2),
    "variable second": (lambda x: (x**3 - 8 >= 0, x >= 0), 2),
    "at a lower bound": (lambda x: (x >= 3, x**3 >= 8), 3),
    "upper bounds": (lambda x: (x <= 1, x**3 <= 8), 1),
    "lower and upper": (lambda x: (x >= 0, 8 - x**3 <= 0), 2),
    "upper and lower": (lambda x: (x <= 5, 8 - x**3 >= 0), 2),
    "shifted variable first": (lambda x: (2 * x - 6 >= 0, x**3 - 8 >= 0), 3),
    "shifted variable second": (lambda x: (x**3 - 8 >= 0, 2 * x - 6 >= 0), 3),
    "two expressions": (lambda x: (pyo.exp(x) - 1 >= 0, x**3 - 8 >= 0), 2),
    "range, inside": (lambda x: (pyo.inequality(0, x, 5), x**3 - 8), 2),
    "range, at its top": (lambda x: (pyo.inequality(0, x, 1), x**3 - 8), 1),
    "range second": (lambda x: (x**3 - 8, pyo.inequality(3, x, 5)), 3),
    "range of an expression": (lambda x: (x**3 - 8, pyo.inequality(0, 2 * x + 1, 3)), 1),
    "equation first": (lambda x: (x**3 == 8, x), 2),
    "equation second": (lambda x: (x, x**3 == 8), 2),
}


def constraint_with_a_side(expr):
    """Pyomo 6.11 cannot build the row without bounds that its own form for a range asks for."""
    unbounded = isinstance(expr, tuple) and expr[0] is None and expr[-1] is None
    return pyo.Constraint(expr=(0, expr[1], None) if unbounded else expr)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_complementarity(form, monkeypatch):
    if form.startswith("range"):
        monkeypatch.setattr("pyomo.mpec.plugins.mpec4.Constraint", constraint_with_a_side)
    sides, answer = FORMS[form]
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=1.5)
    m.c = mpec.Complementarity(expr=mpec.complements(*sides(m.x)))
    assert solve(m).id == 0
    assert m.x.value == near(answer)
    for row in m.c.component_data_objects(pyo.Constraint):  # Pyomo's own variables too
        assert not row.equality or pyo.value(row.body) == near(pyo.value(row.upper))


def test_indexed_conditions_and_lists():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), within=pyo.NonNegativeReals)
    m.indexed = mpec.Complementarity(
        range(2), rule=lambda m, i: mpec.complements(m.x[i] >= 0, m.x[i] + m.x[2] - 4 * i >= 0)
    )
    m.listed = mpec.ComplementarityList()
    m.listed.add(mpec.complements(m.x[2] >= 0, m.x[2] >= 1))
    assert solve(m).termination_condition == Condition.optimal
    assert [x.value for x in m.x.values()] == near([0, 3, 1])


def test_an_equation_beside_a_condition():
    m = market()
    assert solve(m).id == 0
    assert (m.q.value, m.p.value) == near((1, 3))


def assert_holds(model):
    for row in model.component_data_objects(pyo.Constraint, active=True):
        assert row.slack() > -1e-4


def add_objective(m, kind, expression):
    if kind == "variable":
        m.level = pyo.Var()
        m.definition = pyo.Constraint(expr=m.level == expression)
    if kind:
        goal = {"constant": 1, "expression": expression, "variable": m.component("level")}[kind]
        m.objective = pyo.Objective(expr=goal, sense=pyo.maximize)


@pytest.mark.parametrize("objective", [None, "constant", "variable"])
@pytest.mark.parametrize("lower", [None, 1e-5])
def test_every_market_is_stated(lower, objective):
    m = systems.goods(lower)
    m.markets = pyo.Constraint(range(3), rule=lambda m, i: m.excess[i] == 0)
    m.p[0].fix(1)
    add_objective(m, objective, 1e8 * m.p[1] * m.p[2])  # which dwarfs a variable at 0
    assert solve(m).id == 0
    assert [p.value for p in m.p.values()] == near([1, 2, 1])


@pytest.mark.parametrize(
    ("sectors", "unit", "lower", "objective"),
    [(2, 1, 1e-5, "expression"), (8, 1e3, None, "variable"), (20, 1e2, 1e-5, "expression")],
)
def test_a_general_equilibrium_with_walras_law(sectors, unit, lower, objective):
    m, square = (systems.economy(sectors, unit, lower) for _ in range(2))
    add_objective(m, objective, m.utility)
    square.factors[1].deactivate()
    outcome = solve(m)
    assert (outcome.id, solve(square).id) == (0, 0)
    assert_holds(m)
    assert m.utility() == pytest.approx(square.utility())
    assert f"objective {m.utility():.10g}" in outcome.message


@pytest.mark.parametrize("lower", [None, 0])
@pytest.mark.parametrize("make", [systems.distances, systems.pipes, systems.decay])
def test_more_equations_than_unknowns(make, lower):
    m = make(lower)
    assert solve(m).id == 0
    assert_holds(m)


@pytest.mark.parametrize("free_wage", [False, True])
def test_dependent_equations_that_leave_freedom(free_wage):
    """Without the equation of one tariff, the system is square, or has a variable to spare."""
    m = systems.economy(4)
    m.c[11].deactivate()
    m.pf[1].fixed = not free_wage
    assert solve(m).id < 200
    assert_holds(m)


def two_equations(first, second):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=1)
    m.first = pyo.Constraint(expr=first(m.x) == 0)
    m.second = pyo.Constraint(expr=second(m.x) == 0)
    return m


def test_a_root_of_some_equations_is_passed_by():
    m = two_equations(lambda x: x**2 - 4, lambda x: x**3 + 8)
    assert solve(m).id == 0
    assert m.x.value == near(-2)


@pytest.mark.parametrize("stop", [{}, {"stop": "error"}, {"stop": "natural-residual"}])
@pytest.mark.parametrize("second", [lambda x: x**3 - 8.01, lambda x: 1e-7 * (x**3 - 27)])
def test_equations_that_disagree(second, stop):
    assert solve(two_equations(lambda x: x**2 - 4, second), **stop).id >= 100


@pytest.mark.parametrize("factor", [lambda x, k: k + 1, lambda x, k: 1 + x[0] * k + x[1] ** k])
def test_an_objective_counts_where_dependent_equations_leave_freedom(factor):
    m = pyo.ConcreteModel()
    m.x = x = pyo.Var(range(2), initialize=3)
    m.circle = pyo.Constraint(
        range(3), rule=lambda _, k: factor(x, k) * (x[0] ** 2 + x[1] ** 2 - 25) == 0
    )
    m.objective = pyo.Objective(expr=(x[0] - 6) ** 2 + (x[1] - 8) ** 2)
    outcome = solve(m)
    if isinstance(factor(x, 1), int):  # dependent everywhere, and not just on the circle
        assert (outcome.id, m.objective()) == near((0, 25))
    else:
        assert outcome.id >= 200
        assert "remove the equations that follow" in outcome.message


@pytest.mark.parametrize("numeraire", ["fixed", "equation", "sum"])
def test_a_numeraire_keeps_its_condition(numeraire):
    m = systems.goods(0)
    m.markets = mpec.Complementarity(
        range(3), rule=lambda m, i: mpec.complements(m.p[i] >= 0, m.excess[i] >= 0)
    )
    if numeraire == "fixed":
        m.p[0].fix(1)
    else:
        m.level = pyo.Constraint(expr=sum(m.p.values()) == 4 if numeraire == "sum" else m.p[0] == 1)
    assert solve(m).id == 0
    assert [p.value for p in m.p.values()] == near([1, 2, 1])


def test_the_condition_of_a_fixed_price_must_hold():
    m = market()
    m.q.fix(2)
    assert solve(m).id >= 200


@pytest.mark.parametrize(
    ("lower", "upper", "holds"),
    [(None, 100, True), (None, 4, True), (3, 5, True), (None, 3.99, False), (5, 6, False)],
)
def test_a_side_inequality(lower, upper, holds):
    m = market()
    m.cap = pyo.Constraint(expr=(lower, m.q + m.p, upper))
    outcome = solve(m)
    if holds:
        assert (outcome.id, m.q.value, m.p.value) == near((0, 1, 3))
    else:
        assert outcome.id >= 200


def test_a_side_inequality_hides_no_doubt():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=1)
    m.y = pyo.Var(initialize=4)
    m.c = mpec.Complementarity(expr=mpec.complements(m.x >= 0, m.x + m.y >= 5))
    m.nearly_the_same = pyo.Constraint(expr=m.x + m.y + 1e-10 * (m.y - 3) == 5)
    m.cap = pyo.Constraint(expr=m.x <= 100)
    assert solve(m, tol=1e-10).id == 100


def test_a_failure_names_the_constraint():
    m = market()
    m.cap = pyo.Constraint(expr=m.p / 10 <= -1)
    assert "constraint 'cap' is violated most" in solve(m).message


def test_an_empty_box_or_range_is_named():
    m = market()
    m.p.setub(-1)
    assert "variable 'p' has lower bound 0" in solve(m).message
    unnamed = pyo.SolverFactory("asl:vibench").solve(m, load_solutions=False)
    assert "symbolic_solver_labels=True" in unnamed.solver.message
    m = market()
    m.most = pyo.Param(initialize=1, mutable=True)
    m.cap = pyo.Constraint(expr=(2, m.q + m.p, m.most))
    assert "constraint 'cap' has lower bound 2" in solve(m).message


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        (lambda m: setattr(m.p, "domain", pyo.Integers), "make them continuous"),
        (lambda m: m.add_component("o", pyo.Objective(expr=m.p)), "remove the objective"),
        (lambda m: m.add_component("o", pyo.Objective([1, 2], rule=lambda *_: m.p)), "keep one"),
    ],
)
def test_a_refusal_says_what_to_change(change, advice, caplog):
    m = market()
    change(m)
    with pytest.raises(Exception, match="did not exit normally"):
        solve(m)
    assert advice in caplog.text


def programme(sense, push=(0,) * 6):
    """Every constraint binds but the last. `push` moves the right-hand sides."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(5), bounds=(-10, 10))
    x = m.x
    cost = sum((x[i] - 2 - i) ** 2 for i in range(5))
    m.objective = pyo.Objective(expr=sense * cost, sense=sense)
    m.c = pyo.ConstraintList()
    push = iter(push)
    m.c.add(x[0] <= 1 + next(push))
    m.c.add(x[1] + x[2] == 2 + next(push))
    m.c.add(x[3] ** 2 <= 4 + next(push))
    m.c.add(-x[4] >= -1 + next(push))
    shift = next(push)
    m.c.add(pyo.inequality(1 + shift, x[1] - x[2], 3 + shift))
    m.c.add(x[0] + x[4] <= 50 + next(push))
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert solve(m, tol=1e-18).id == 0
    return m


@pytest.mark.parametrize("sense", [pyo.maximize, pyo.minimize])
def test_a_dual_is_the_slope_of_the_optimum(sense):
    m = programme(sense)
    assert [x.value for x in m.x.values()] == near([1, 1.5, 0.5, 2, 1])
    step = 1e-4
    for i, row in enumerate(m.c.values()):
        pushed = programme(sense, [step * (k == i) for k in range(6)])
        slope = (pushed.objective() - m.objective()) / step
        assert m.dual[row] == pytest.approx(slope, abs=1e-3)
        assert (abs(slope) > 1) == (i < 5)


@pytest.mark.parametrize("count", [1, 2])
def test_duals_of_equations_that_are_projected_onto(count):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3))
    m.objective = pyo.Objective(expr=sum(x**2 for x in m.x.values()))
    m.c = pyo.Constraint(range(count), rule=lambda m, i: (i + 2) * m.x[i] == 6)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert solve(m).id == 0
    assert [m.dual[row] for row in m.c.values()] == near([3, 4 / 3][:count])


@pytest.mark.parametrize("fault", ["linear", "curved", "bounds"])
def test_an_infeasible_model(fault):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(2), bounds=(0, None))
    m.objective = pyo.Objective(expr=m.x[0] ** 2 + m.x[1])
    m.far = pyo.Constraint(expr=m.x[0] + m.x[1] >= 3)
    if fault == "bounds":
        m.x[0].setub(-1)
    else:
        m.close = pyo.Constraint(expr=m.x[0] ** (1 if fault == "linear" else 2) + 2 * m.x[1] <= 1)
    assert solve(m).termination_condition == Condition.infeasible


@pytest.mark.parametrize(
    ("option", "number"),
    [({key: 1}, 400) for key in ("max_iter", "major_iteration_limit", "majiterlim")]
    + [({key: 1e-9}, 401) for key in ("time_limit", "timelim")],
)
def test_a_limit(option, number):
    outcome = solve(market(), **option)
    assert (outcome.id, outcome.termination_condition) == (number, Condition.maxIterations)


def test_a_doubted_answer_is_not_plain_solved():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=0)
    m.c = mpec.Complementarity(expr=mpec.complements(m.x >= 0, 1e-6 * (m.x - 5) >= 0))
    outcome = solve(m, tol=1e-10)
    assert (outcome.id, outcome.status) == (100, pyo.SolverStatus.warning)
    assert solve(m).id == 0  # by a tighter tolerance
    assert m.x.value == near(5)


IDLE_KEYWORDS = """chen_lambda crash_method crashchglim crashiterlim crashmethod crashmindim
    cumulative_iteration_limit cumuliterlim debug lemkestart license logfile maxfwd miniterlim nms
    nmsmemsize nmsmstepfreq nmsreffactor nmssearchtype outcrashiter outcrashiteraf outerrors outlev
    outlinearmodel outmajiter outmajiterf outminiter outminiterf outoptions output outwarnings
    proxpertur restartlim sideineq sqwarn statusfile wantsol"""


@pytest.mark.parametrize("keyword", ["convergence_tolerance", "convtol"])
def test_the_options_of_path(keyword):
    m = market()
    assert solve(m, **{keyword: 1e-12}, **dict.fromkeys(IDLE_KEYWORDS.split(), 1)).id == 0
    assert m.p.value == pytest.approx(3, abs=1e-11)


@pytest.mark.parametrize("kind", [str, Path])
def test_a_path_may_hold_spaces(kind, tmp_path):
    folder = tmp_path / "my  own tol"
    folder.mkdir()
    file, trace = folder / "path.opt", folder / "a trace.csv"
    file.write_text("* tuning\nnms no;\n  major_iteration_limit 1;\n")
    assert solve(market(), optfile=kind(file), trace=kind(trace), logfile=kind(file)).id == 400
    assert trace.exists()


@pytest.mark.parametrize(
    "words",
    [
        *("novel=3", "novel", "novel 3", "convtol=tight", "timelim=-1", "optfile=absent", "= ''"),
        *("tol=abc", "seed=-1", "stop=never", "algorithm=none", "plugin=absent", "trace=no/where"),
    ],
)
def test_no_word_of_path_options_fails(words, monkeypatch):
    monkeypatch.setenv("path_options", f"{words} majiterlim 1")
    assert solve(market()).id == 400


def test_pyomo_overwrites_vibench_options(monkeypatch):
    monkeypatch.setenv("vibench_options", "max_iter=1")
    assert solve(market()).id == 0


@needs_library
def test_a_method_in_python(tmp_path, monkeypatch):
    monkeypatch.setenv("VIBENCH_PYTHON", sys.executable)
    plugin = tmp_path / "mine.py"
    plugin.write_text(
        "import vibench\n"
        "@vibench.algorithm\n"
        "def forward(run):\n"
        "    x = run.project(run.x0)\n"
        "    while run.continues(x):\n"
        "        x = run.project(x - 0.5 * run.F(x))\n"
        "    return x\n"
    )
    m = pyo.ConcreteModel()
    m.x = pyo.Var()
    m.c = mpec.Complementarity(expr=mpec.complements(m.x >= 0, m.x >= 3))
    assert "solved by forward" in solve(m, plugin=plugin, algorithm="forward").message
    assert m.x.value == near(3)


def run(*words, **environment):
    return subprocess.run(
        [PROGRAM, *words], env=os.environ | environment, capture_output=True, text=True, check=False
    )


def test_the_command_line(tmp_path):
    assert pyo.SolverFactory("asl:vibench").version() >= (1, 0)
    assert "convergence_tolerance" in run("-=").stdout
    m = market()
    pyo.TransformationFactory("mpec.nl").apply_to(m)
    stub = tmp_path / "a, b"
    m.write(f"{stub}.nl")
    answer = Path(f"{stub}.sol")

    refusal = run(stub, "-AMPL", "max_itre=1")
    assert (refusal.returncode, answer.exists()) == (2, False)
    assert "did you mean 'max_iter'" in refusal.stderr

    assert run(stub, "-AMPL", path_options="major_iteration_limit=1").returncode == 0
    assert "max_iter by feasible-newton;" in answer.read_text()
    run(stub, "-AMPL", "max_iter=99", vibench_options="max_iter=1 algorithm=feasible:eta=0.5")
    assert "solved by feasible:eta=0.5;" in answer.read_text()

    answer.unlink()
    answer.symlink_to("/dev/full")
    assert "No space left" in run(stub, "-AMPL").stderr


def test_the_example_of_the_manual(capsys):
    page = (Path(__file__).parents[2] / "docs" / "modelling.md").read_text()
    exec(page.split("```python")[1].split("```")[0], {})
    assert f"This prints `{capsys.readouterr().out.strip()}`" in page


def equations(start, rows, objective=None, bounds=(None, None)):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(len(start)), initialize=dict(enumerate(start)), bounds=bounds)
    m.rows = pyo.ConstraintList()
    for row in rows(*m.x.values()):
        m.rows.add(row)
    if objective:
        m.objective = pyo.Objective(expr=objective(*m.x.values()))
    return m


NOT_ANSWERS = {
    "slopes that vanish at the root": (
        [1, 2, 3, 4],
        lambda *x: [x[i] * x[j] == 0 for i in range(4) for j in range(i)],
        lambda *x: -sum((i + 1) * x[i] for i in range(4)),
        (0, 10),
    ),
    "underflow": ([800], lambda x: [pyo.exp(-x) == 0, pyo.exp(-2 * x) == 0]),
    "an undefined objective": ([-1], lambda x: [x**2 == 4, x**4 == 16], pyo.log),
}


@pytest.mark.parametrize("name", NOT_ANSWERS)
def test_extra_equations_do_not_hide_a_wrong_answer(name):
    m = equations(*NOT_ANSWERS[name])
    assert solve(m).id != 0 or (name.startswith("slopes") and pyo.value(m.objective) < -9.99)


def test_a_multiple_root_stated_twice_is_found_or_doubted():
    m = equations([1], lambda x: [(x - 2) ** 5 == 0, 2 * (x - 2) ** 5 == 0])
    assert solve(m).id == 100 or m.x[0].value == pytest.approx(2, rel=1e-3)


def test_an_idle_side_inequality_beside_an_infinite_slope():
    m = equations([1], lambda x: [x <= 100])
    m.pair = mpec.Complementarity(expr=mpec.complements(m.x[0] >= 0, pyo.sqrt(m.x[0]) + 1 >= 0))
    assert (solve(m).id, m.x[0].value) == near((0, 0))


def test_duals_are_zero_without_an_objective():
    m = equations([0, 0], lambda x, y: [x + y == 3000, x - y == 1000, 2 * x + y == 5000])
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert solve(m).id == 0
    assert list(m.dual.values()) == [0, 0, 0]


@pytest.mark.parametrize(
    ("words", "code"), [("version", 0), ("convtol=1e200", 0), ("logfile majiterlim=0", 400)]
)
def test_odd_words_for_path(monkeypatch, words, code):
    monkeypatch.setenv("path_options", words)
    assert solve(market()).id == code
