"""A function's fingerprint follows every value that it can reach, and stays while they do."""

import pytest

import vibench
from vibench import _fingerprint

PRELUDE = """
import contextlib, functools, types, numpy as np
def plain(step=1): return step
class Rule:
    step = 1
    def __call__(self): return self.step
class Meta(type): step = 1
class Array(np.ndarray): pass
"""


def fingerprint(scope):
    return _fingerprint.of_function(vibench.algorithm(scope["method"]))


@pytest.mark.parametrize(
    ("made", "change"),
    [
        ("rule = plain", "rule.step = 2"),
        ("rule = plain", "method.step = 2"),
        ("rule = plain", "rule.__defaults__ = (2,)"),
        ("rule = lambda steps=[1]: steps", "rule()[0] = 2"),
        ("rule = lambda *, steps={}: steps", "rule()['a'] = 2"),
        ("rule = (lambda steps: lambda: steps)([1])", "rule()[0] = 2"),
        ("rule = functools.cache(plain)", "rule.step = 2"),
        ("rule = functools.cache(plain)", "plain.step = 2"),
        ("rule = contextlib.contextmanager(plain)", "rule.step = [2]"),
        ("rule = np.vectorize(plain)", "rule.inner = Rule()"),
        ("rule = functools.partial(plain)", "rule.step = 2"),
        ("rule = functools.wraps(plain)(functools.partial(plain, 1))", "rule.keywords['a'] = 2"),
        ("rule = functools.wraps(plain)(Rule())", "rule._step = 2"),
        ("rule = functools.wraps(plain)(Rule())", "Rule.step = 2"),
        (
            "own = Rule(); rule = types.MethodType(functools.wraps(plain)(lambda s: 0), own)",
            "own.a = 2",
        ),
        ("rule = Rule()", "rule.step = 2"),
        ("rule = Rule().__call__", "Rule.step = 2"),
        ("rule = Meta('Made', (), {})", "Meta.step = 2"),
        ("rule = np.ones(2).view(Array)", "rule.step = 2"),
        ("rule = types.ModuleType('__main__')", "rule.step = 2"),
        ("rule = types.ModuleType('__main__')", "rule.__step = 2"),
        ("rule = vibench.algorithm(lambda run: 0)", "rule.function.step = 2"),
    ],
)
def test_a_change_is_seen(made, change):
    scope = {"__name__": "__main__", "vibench": vibench}
    exec(compile(f"{PRELUDE}{made}\ndef method(run): return rule", __file__, "exec"), scope)
    before = fingerprint(scope)
    assert fingerprint(scope) == before
    exec(change, scope)
    assert fingerprint(scope) != before


def test_names_that_are_looked_up_as_it_runs_are_never_trusted():
    scope = {"method": lambda run: globals()["STEP"]}
    assert fingerprint(scope) != fingerprint(scope)
