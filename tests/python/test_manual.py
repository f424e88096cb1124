"""The README's example and the walk-through run as they are written."""

import os
import re
import subprocess
from pathlib import Path

from support import BUILD, SOURCE, needs_library

pytestmark = needs_library


def blocks(page, language):
    text = (SOURCE / page).read_text()
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE))


def test_the_example_of_the_readme(capsys):
    exec(blocks("README.md", "python"), {"__name__": "__main__"})
    assert capsys.readouterr().out.startswith("solved")


def test_the_walk_through_ends_in_a_figure_and_a_table():
    Path("reflected.py").write_text(blocks("docs/tutorial.md", "python"))
    done = subprocess.run(
        ["bash", "-ec", blocks("docs/tutorial.md", "sh")],
        env=os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "60 solved" in done.stderr
    assert Path("results/residual.pdf").read_bytes().startswith(b"%PDF")
    assert "reflected" in Path("results/costs.tex").read_text()


def test_the_recipes_run():
    Path("mine.py").write_text(blocks("docs/recipes.md", "python"))
    Path("mine.yaml").write_text(blocks("docs/recipes.md", "yaml"))
    done = subprocess.run(
        ["bash", "-ec", blocks("docs/recipes.md", "sh")],
        env=os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "results/mine: 18 finished" in done.stderr
    assert "results/random: 20 finished" in done.stderr
    assert Path("signal.pdf").exists()
