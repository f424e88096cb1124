"""`vibench check` on components, samples and a prox."""

import pytest
from support import needs_library, program, write

pytestmark = needs_library


def check(parts, status):
    write(
        "mine.py",
        f"""
        import numpy as np, vibench
        def shrink(x, step):
            return np.sign(x) * np.maximum(abs(x) - step, 0)
        def one_entry(rng, x):
            return 4 * (x - 3) * np.eye(4)[rng.integers(4)]
        @vibench.problem
        def mine(rng):
            return vibench.Problem(lambda x: x - 3, np.ones(4), {parts})
        """,
    )
    return " ".join(program("check mine --plugin mine.py", status).stdout.split())


@pytest.mark.parametrize(
    ("parts", "finding"),
    [
        ("components=7, component=lambda i, x: x - i", "ok components"),
        ("lipschitz=1, sample=one_entry", "ok samples"),
        ("sample=lambda rng, x: x - 3", "ok samples"),
        ("prox=shrink, solutions=[2, 2, 2, 2]", "ok solution"),
        ("prox=lambda x, t: x / (1 + t)", "ok prox"),
        ("prox=lambda x, t: np.maximum(x - t, 0), lower=0", "ok prox"),
        ("prox=lambda x, t: x / max(1, np.linalg.norm(x)), sets=vibench.Ball()", "ok prox"),
    ],
)
def test_sound(parts, finding):
    assert finding in check(parts, 0)


@pytest.mark.parametrize(
    ("parts", "finding"),
    [
        ("lipschitz=0.9", "FAULT lipschitz 0.9 is stated, but F has a slope of 1 "),
        ("components=7, component=lambda i, x: (x - i) / 7", "FAULT components the mean of 7"),
        ("components=2, component=lambda i, x: x * np.nan", "FAULT components one is undefined"),
        ("sample=lambda rng, x: one_entry(rng, x) / 4", "FAULT samples"),
        ("sample=lambda rng, x: x - 3 + rng.uniform(-0.9, 1, 4)", "FAULT samples"),
        ("prox=lambda x, t: x * (abs(x) > t)", "not firmly nonexpansive"),
        ("prox=lambda x, t: shrink(x, 1)", "does it use its step?"),
        ("prox=shrink, lower=0", "outside X"),
        ("prox=shrink, solutions=[3, 3, 3, 3]", "FAULT solution"),
    ],
)
def test_faulty(parts, finding):
    assert finding in check(parts, 1)
