"""The plug-ins of problems from applications."""

import re
import runpy
import sys

import pytest
from support import SOURCE, needs_library

import vibench
from vibench._host import output_of

pytestmark = needs_library
# Each command runs in a fork of this process, and so need not load SciPy again.
pytest.importorskip("scipy.sparse")

FOLDER = SOURCE / "python" / "plugins"
PLUGINS = ["kinds", "applied", "held_out"]
KINDS = [
    (plugin, name)
    for plugin in PLUGINS
    for name in re.findall(r"@vibench.problem\ndef (\w+)", (FOLDER / f"{plugin}.py").read_text())
]


@pytest.mark.parametrize(("plugin", "name"), KINDS)
def test_a_small_one_is_solved(plugin, name):
    result = vibench.solve(f"{name}:n=12", "interior-point", plugins=plugin, tol=1e-14)
    assert result.status == "solved"
    assert result.natural_residual < 1e-5


@pytest.mark.parametrize(("plugin", "name"), KINDS)
def test_derivatives_are_exact(plugin, name):
    assert "No fault found" in output_of(["check", f"{name}:n=7", "--plugin", plugin])


@pytest.mark.parametrize("plugin", PLUGINS)
def test_says_what_to_install(plugin, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    with pytest.raises(vibench.Error, match="pip install scipy"):
        runpy.run_path(str(FOLDER / f"{plugin}.py"))
