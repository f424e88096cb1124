"""Budgets, listed starts, sampling, a prox and a problem's measures, from Python."""

import random
from pathlib import Path

import numpy as np
import pytest
from support import forward, needs_library, program, write

import vibench
from vibench import Problem

pytestmark = needs_library

TARGETS = np.array([[1.0, 0], [3, 2], [5, 10]])
MEAN = TARGETS.mean(axis=0)


def pull(**parts):
    return Problem(**{"F": lambda x: x - MEAN, "x0": np.zeros(2)} | parts)


def finite_sum(**parts):
    return pull(components=3, component=lambda i, x: x - TARGETS[i], **parts)


def shrink(x, step):
    return np.sign(x) * np.maximum(abs(x) - step, 0)


def stepping(direction):
    def method(run):
        x = run.x0
        while run.continues(x):
            x = x - 0.1 * direction(run, x)

    return method


def test_listed_starts_of_a_problem():
    problem = pull(x0={"1": [1, 2], "Case II": 7})
    results = vibench.run(
        problems=problem, algorithms=forward, budget={"iter": 1}, keep_x=2, report=False
    )
    assert [(row["start_label"], row["status"]) for row in results.rows] == [
        ("1", "finished"),
        ("Case II", "finished"),
    ]
    assert [each["start_label"] for each in results.answers] == ["1", "Case II"]
    assert results.answers[1]["x"] == pytest.approx(7 - 0.1 * (7 - MEAN))
    with pytest.raises(vibench.Error, match="no start 3"):
        vibench.solve(problem, forward, start=3)


def test_listed_starts_of_a_command():
    write("far.csv", "5\n6\n")
    starts = {"é": np.array([1, 2]), "b": 0.5, "c": Path("far.csv")}
    settings = {"starts": starts, "budget": "iter=1"}
    results = vibench.run(problems=pull(), algorithms=forward, keep_x=3, report=False, **settings)
    for answer, x0 in zip(results.answers, np.array([[1, 2], [0.5, 0.5], [5, 6]]), strict=True):
        assert answer["x"] == pytest.approx(x0 - 0.1 * (x0 - MEAN))
    result = vibench.solve(pull(), forward, start=3, **settings)
    assert (result.start_label, list(result.x)) == ("c", list(results.answers[2]["x"]))
    with pytest.raises(ValueError, match="'a' must be a finite"):
        vibench.run(problems=pull(), starts={"a": [1, np.nan]})
    with pytest.raises(TypeError, match="dict such as"):
        vibench.run(problems=pull(), starts=[[1, 2]])


def test_what_a_method_is_told():
    def tell(run):
        run.end("stalled", f"{run.lipschitz} {run.components} {run.stop}")

    assert vibench.solve(pull(), tell).note == "None 0 psi"
    assert vibench.solve(finite_sum(lipschitz=2), tell, stop="own:a").note == "2.0 3 own:a"
    affine = pull(F=vibench.Affine(np.diag([1.0, 4]), 0))
    assert float(vibench.solve(affine, tell).note.split()[0]) == pytest.approx(4)


def test_components_are_counted_and_their_mean_is_f():
    def direction(run, x):
        assert run.F(x) == pytest.approx(x - MEAN)
        assert list(run.component(np.int64(2), x)) == list(x - TARGETS[2])
        assert any(
            np.allclose(x - drawn, TARGETS[i]) for drawn in [run.sample(x)] for i in range(3)
        )
        return x

    result = vibench.solve(finite_sum(F=None), stepping(direction), budget={"iter": 6})
    assert (result.status, result.nf, result.samples, result.epochs) == ("finished", 6, 12, 10)
    assert vibench.solve(finite_sum(F=None)).x == pytest.approx(MEAN, abs=1e-4)
    result = vibench.solve(finite_sum(), stepping(lambda run, x: run.component(3, x)))
    assert result.status == "error"
    assert "component 3 is not in range(3)" in result.note
    result = vibench.solve(pull(F=None, components=2, component=lambda i, x: x[:1]), forward)
    assert "a component has shape (1,), not (2,) (test_experiments.py:" in result.note


@pytest.mark.parametrize(
    ("direction", "note"),
    [
        (lambda run, x: run.sample(x), "needs samples"),
        (lambda run, x: run.component(0, x), "needs components"),
        (lambda run, x: run.component(run.rng.integers(run.components), x), "no components"),
        (lambda run, x: run.F(x) / run.lipschitz, "no Lipschitz constant"),
    ],
)
def test_a_method_that_needs_more_is_unsupported(direction, note):
    result = vibench.solve(pull(), stepping(direction))
    assert result.status == "unsupported"
    assert note in result.note
    assert "test_experiments.py" in result.note


def test_a_later_fault_is_not_put_down_to_what_the_problem_lacks():
    def late(run):
        assert run.lipschitz is None
        run.continues(run.x0)
        run.continues(run.x0 + 1)
        raise ValueError("late")

    assert vibench.solve(pull(), late).status == "error"


def test_prox():
    def proximal(run):
        x = run.x0
        while run.continues(x):
            x = run.prox(x - 0.5 * run.F(x), 0.5)

    result = vibench.solve(pull(prox=shrink), proximal, stop="natural-residual")
    assert (result.status, result.projections) == ("solved", result.iter)
    assert result.x == pytest.approx(MEAN - 1)
    assert vibench.solve(pull(upper=1), proximal).x == pytest.approx([1, 1])
    undefined = pull(prox=lambda x, step: x if step == 1 else x * np.nan)
    assert vibench.solve(undefined, proximal, stop="natural-residual").status == "domain_error"


def test_measures():
    measures = {"miss": lambda x: abs(x - MEAN).max(), "snr": lambda x: x[0]}
    problem = pull(measures=measures, maximise=["snr"])
    result = vibench.solve(problem, forward, stop="miss", tol=0.1, trace=True)
    assert (result.status, result.snr) == ("solved", result.x[0])
    assert [point["miss"] for point in result.trace[:2]] == pytest.approx([4, 3.6])
    assert "larger snr is better" in vibench.solve(problem, forward, stop="snr").note


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ("x0=None", "needs a start"),
        ("x0={}", "lists no start"),
        ("x0={1: [1]}", "label is text"),
        ("x0={'a': [1, 2], 'b': [1, 2, 3]}", "x0['a'] has shape (2,), not (3,)"),
        ("F=None, sample=max", "needs the exact `F`"),
        ("lower=[0, 0]", "lower has shape (2,), not (1,)"),
        ("lipschitz=0", "`lipschitz` must be a positive"),
        ("components=2", "go together"),
        ("components=[abs], component=max", "must be their number"),
        ("jacobian=[[1]]", "`jacobian` must be a function of x"),
        ("prox=1", "`prox` must be a function of (x, step)"),
        ("measures=[abs]", "must be a dict"),
        ("measures={'a b': abs}", "'a b' needs a name"),
        ("maximise='snr'", "not among `measures`"),
    ],
)
def test_bad_input_points_at_its_line(parts, message):
    write(
        "bad.py",
        f"""
        import vibench
        @vibench.problem
        def bad(rng):
            parts = dict(F=abs, x0=[1.0]) | dict({parts})
            return vibench.Problem(**parts)
        """,
    )
    last = program("solve bad --plugin bad.py", status=2).stderr.splitlines()[-1]
    assert message in last
    assert "bad.py:5" in last


def test_named_quantities_of_an_unfinished_folder():
    write("open/runs.csv", "problem,named,fingerprint\na,snr=2.5 step=1,01\nb,,02\n")
    assert vibench.Results("open").rows == [
        {"problem": "a", "fingerprint": "01", "snr": 2.5, "step": 1},
        {"problem": "b", "fingerprint": "02", "snr": None, "step": None},
    ]


def noisy(rng):
    """Draws from every source that a problem has."""
    shift = np.random.normal() + random.random()
    return pull(
        F=lambda x: x - shift,
        sample=lambda own, x: x - shift + own.normal() + rng.normal() + np.random.normal(),
        measures={"guess": lambda x: np.random.normal() + random.random()},
    )


def drawing(run, step: float = 0.1):
    x = run.x0
    while run.continues(x):
        x = x - step * (run.F(x) + run.rng.normal() + np.random.normal() + random.random())


def sampling(run):
    stepping(lambda run, x: run.sample(x))(run)


def test_rows_replay():
    def answers(algorithms, **settings):
        results = vibench.run(
            problems=[noisy, "sun:n=2"],
            algorithms=algorithms,
            budget={"iter": 5},
            starts=3,
            keep_x=3,
            report=False,
            **settings,
        )
        return {(a["problem"], a["algorithm"], a["start"]): tuple(a["x"]) for a in results.answers}

    first = answers([drawing, sampling, vibench.algorithm(sampling, name="again")], jobs=1)
    second = answers([sampling, drawing], jobs=2, traces=0, output="other")
    assert second.items() < first.items()
    assert len({first["noisy", "sampling", start] for start in (1, 2, 3)}) == 3
    assert first["noisy", "again", 2] == first["noisy", "sampling", 2]
    assert (
        tuple(vibench.solve(noisy, drawing, start=2, budget="iter=5").x)
        == second["noisy", "drawing", 2]
    )


def test_a_method_in_c_meets_seeded_global_generators():
    problem = pull(F=lambda x: x - MEAN + 1e-3 * np.random.normal(), solutions=MEAN)
    algorithms = ["extragradient:step=0.1", "popov:step=0.1"]
    settings = {"budget": "iter=5", "stop": "distance"}
    rows = vibench.run(
        problems=problem, algorithms=algorithms, starts=1, jobs=1, report=False, **settings
    ).rows
    assert rows[1]["distance"] == vibench.solve(problem, algorithms[1], **settings).distance > 0


def test_the_streams_are_apart():
    def tell(run):
        draws = run.rng.random(), run.sample(run.x0)[0], np.random.random(), random.random()
        run.end("stalled", str(len(set(draws))))

    assert vibench.solve(pull(sample=lambda rng, x: rng.random(2)), tell).note == "4"


@pytest.mark.parametrize(
    ("outside", "inside", "source"),
    [
        ("G = np.random.default_rng(1)", "G.random()", "`G`"),
        ("G = random.Random()", "[G.random() for _ in 'a']", "`G`"),
        ("draw = np.random.RandomState(1).rand", "draw()", "`draw`"),
        ("draw = (lambda g: lambda: g.random())(random.Random())", "draw()", "`g`"),
        ("import helper", "helper.draw()", "`G`"),
        ("", "np.random.default_rng().random()", "default_rng()"),
        ("", "np.random.RandomState(seed=3)", "RandomState()"),
        ("", "np.random.default_rng(seed)", "default_rng()"),
        ("", "np.random.seed(0)", "seed()"),
        ("def make(): return np.random.default_rng(0)", "make()", "default_rng()"),
        ("G = np.random.default_rng(1)", "run.rng.random()", None),
        ("import helper", "helper.plain()", None),
        ("from numpy.random import normal", "normal() + random.random()", None),
        ("", "np.random.default_rng(run.rng.integers(9))", None),
    ],
)
def test_a_generator_of_the_methods_own_is_named_once(outside, inside, source):
    write("helper.py", "import random\nG = random.Random()\ndraw = lambda: G.random()\nplain = int")
    write(
        "own.py",
        f"""
        import random, numpy as np, vibench
        {outside}
        @vibench.algorithm
        def own(run, seed: int = 0):
            {inside}
            return run.x0
        """,
    )
    messages = program("run --plugin own.py -p sun -a own --starts 2 --no-report").stderr
    assert messages.count("run.rng") == (source is not None)
    assert source is None or f"from {source}," in messages
