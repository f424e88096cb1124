"""Python files as plug-ins of the C program."""

import json
import os
import runpy
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import PROGRAM, SOURCE, needs_library, program, write

import vibench

pytestmark = needs_library

EXAMPLE = SOURCE / "docs/examples/mine.py"
METHOD = """
    import shared, vibench

    assert shared.OWNER == "{name}"

    @vibench.algorithm(f_only=True)
    def {name}(run):
        from rules_{name} import step

        x = run.project(run.x0)
        while run.continues(x):
            x = run.project(x - step.LENGTH * run.F(x))
"""


def rows(folder="results/custom"):
    return vibench.Results(folder).rows


def test_the_example_as_a_script_and_as_a_plugin():
    shutil.copy(EXAMPLE, "mine.py")
    result = runpy.run_path("mine.py")["result"]
    assert result.status == "solved"
    assert result.x == pytest.approx(vibench.solve("taji-ball").x, abs=1e-4)
    program("run --plugin mine.py -p pull -a forward --no-report")
    assert [(row["problem"], row["status"]) for row in rows()] == [("pull:n=10", "solved")] * 10
    assert "Python" in Path("results/custom/manifest.json").read_text()


def test_a_method_keeps_a_name_that_a_later_builtin_took():
    write("mine.py", EXAMPLE.read_text().replace("forward", "mirror_prox"))
    program("run --plugin mine.py -p pull -a mirror-prox --no-report")
    assert {row["status"] for row in rows()} == {"solved"}  # the built-in needs simplices


def test_the_signature_is_the_parameter_table():
    write(
        "typed.py",
        '''
        from __future__ import annotations
        from pathlib import Path
        from typing import Annotated, Literal
        import vibench

        print("a plug-in's printing is no result")

        @vibench.algorithm(f_only=True)
        def my_method(run, step: Annotated[float, "(0,1]", "the step"] = 1, inner_steps=3,
                      *, rule: Literal["Fixed", "armijo"] = "armijo", warm=True,
                      data: Path | None = None):
            """Does little.

            And no more."""
            run.end("stalled", repr((step, inner_steps, rule, warm, data and data.name)))
        ''',
    )
    described = program("describe my-method --plugin typed.py").stdout
    assert "Does little\nIt uses F alone" in described
    assert "step = 1   (real in (0,1])\n      the step" in described
    assert "warm = on   (choice in on|off)" in described
    spec = "my-method:warm=False,rule=fixed,inner_steps=5,data=typed.py"
    done = program(f"solve murty --plugin typed.py -a {spec} --json", 1)
    assert json.loads(done.stdout)["note"] == "(1.0, 5, 'Fixed', False, 'typed.py')"
    assert done.stderr == "a plug-in's printing is no result\n"
    assert (
        "outside the range (0,1]"
        in program("solve murty --plugin typed.py -a my-method:step=2", 2).stderr
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1", "bad.py: not a plug-in"),
        ("def f(:", "bad.py: SyntaxError: invalid syntax (bad.py, line 1)"),
        ("\nimport nowhere", "No module named 'nowhere' (bad.py:2: import nowhere)"),
        ("import os; os.abort()", "while being loaded, it died of signal 6"),
        ("import vibench\n@vibench.algorithm\ndef f(run, rule='a'): ...", "'rule' must be a float"),
        (
            "import vibench\n@vibench.problem\ndef f(n=3): ...",
            "first parameter of every problem is `rng`",
        ),
        ("import vibench\n@vibench.algorithm\ndef feasible(run): ...", "already taken"),
    ],
)
def test_a_bad_file_is_refused_in_one_line(text, message):
    Path("bad.py").write_text(text)
    said = program("list --plugin bad.py", 2).stderr
    assert message in said
    assert said.count("\n") == 1


def test_the_interpreter_is_the_users():
    write("mine.py", "import sys, vibench\nprint(sys.prefix)\nf = vibench.algorithm(lambda run: 0)")
    assert program("list --plugin mine.py").stderr == sys.prefix + "\n"
    assert (
        "mine.py needs Python, and python3 cannot be run"
        in program("list --plugin mine.py", 2, PATH="").stderr
    )
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "bare"], check=True)
    assert (
        "with NumPy" in program("list --plugin mine.py", 2, VIBENCH_PYTHON="bare/bin/python").stderr
    )
    program("solve taji-ball", PATH="")


def test_numpy_has_one_thread_without_threadpoolctl():
    write("hidden/threadpoolctl.py", "raise ImportError")
    write(
        "mine.py",
        """
        import os, numpy, vibench
        numpy.ones((400, 400)) @ numpy.ones((400, 400))
        print(len(os.listdir("/proc/self/task")))
        f = vibench.algorithm(lambda run: 0)
        """,
    )
    said = program("list --plugin mine.py", PYTHONPATH="hidden", OPENBLAS_NUM_THREADS="2").stderr
    assert said == "1\n"


def test_an_edit_reruns_only_its_own_rows():
    for name, length in (("one", 0.1), ("two", 0.2)):
        write(f"{name}/method.py", METHOD.format(name=name))
        write(f"{name}/shared.py", f"OWNER = '{name}'")
        write(f"{name}/rules_{name}/step.py", f"LENGTH = {length}")
    study = {
        "plugins": ["one/method.py", "two/method.py"],
        "problems": ["murty:n=2"],
        "algorithms": ["one", "two", "feasible"],
        "starts": 2,
    }
    write("s.yaml", json.dumps(study))

    def run(to_do):
        assert f", {to_do} to do" in program("run s.yaml --no-report -j 1").stderr
        return {row["algorithm"]: row["iter"] for row in rows("results/s")}

    before = run(6)
    assert before["one"] > before["two"]
    run(0)
    write("one/rules_one/step.py", "LENGTH = 0.2")
    assert run(2)["one"] == before["two"]
    write("two/shared.py", "OWNER = 'two'  # edited")
    run(2)
    with open("two/method.py", "a") as file:
        file.write("# edited\n")
    run(2)


def test_vary_shards_and_a_c_plugin_beside_it():
    shutil.copy(EXAMPLE, "mine.py")
    source = SOURCE / "docs/examples/roads.c"
    subprocess.run(
        ["cc", "-shared", "-fPIC", f"-I{SOURCE}/include", source, "-o", "roads.so", "-lm"],
        check=True,
    )
    study = "run --plugin mine.py --plugin roads.so -p pull -p roads -a forward"
    study += " --vary step=0.1,0.2 --starts 2 --no-report"
    program(f"{study} -o whole")
    program(f"{study} -o first --shard 1/2")
    program(f"{study} -o second --shard 2/2")
    program("merge first second -o merged --no-report")
    whole, merged = (
        [(row["algorithm"], row["status"], row["psi"]) for row in rows(name)]
        for name in ("whole", "merged")
    )
    assert whole == merged
    assert {each[:2] for each in whole} == {("forward", "solved"), ("forward:step=0.2", "solved")}


def test_slurm_jobs_start_the_same_interpreter():
    shutil.copy(EXAMPLE, "mine.py")
    write("bin/sbatch", "#!/bin/sh\necho 7\n")
    os.chmod("bin/sbatch", 0o755)
    line = "run --plugin mine.py -p pull -a forward --slurm --shards 1 --no-report"
    program(line, PATH=f"{Path('bin').absolute()}:{os.environ['PATH']}")
    for script in ("shard.sh", "merge.sh"):
        subprocess.run(
            ["/bin/sh", f"results/custom/slurm/{script}"],
            check=True,
            env={"SLURM_ARRAY_TASK_ID": "1"},
        )
    assert [row["status"] for row in rows()] == ["solved"] * 10


def test_a_thread_started_on_import_does_not_hang_the_workers():
    write(
        "busy.py",
        """
        import multiprocessing, threading, vibench

        def spin():
            while True:
                pass

        threading.Thread(target=spin, daemon=True).start()

        @vibench.algorithm
        def counter(run):
            child = multiprocessing.get_context("fork").Process(target=print)
            child.start()
            child.join()
            run.end("stalled", f"{threading.active_count()} {child.exitcode}")
        """,
    )
    program("run --plugin busy.py -p murty -a counter --starts 2 --time-limit 30 --no-report")
    assert [row["note"] for row in rows()] == ["1 0"] * 2


STUCK = """
    import os, pathlib, time, vibench

    @vibench.algorithm
    def stuck(run):
        pathlib.Path("pid").write_text(str(os.getpid()))
        os.rename("pid", "started")
        time.sleep(1000)

    if __name__ == "__main__":
        try:
            vibench.run(problems="murty", algorithms=stuck, jobs=1)
        except KeyboardInterrupt:
            raise SystemExit(42 if vibench.solve("taji-ball").status == "solved" else 1)
"""


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ([PROGRAM, "solve", "murty", "--plugin", "stuck.py", "-a", "stuck"], -signal.SIGINT),
        (
            [PROGRAM, "run", "-p", "murty", "--plugin", "stuck.py", "-a", "stuck", "-j1"],
            -signal.SIGINT,
        ),
        ([sys.executable, "stuck.py"], 42),
    ],
)
def test_ctrl_c_ends_the_command_and_its_worker(words, status):
    write("stuck.py", STUCK)
    process = subprocess.Popen(
        words, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    try:
        wait_until(Path("started").exists)
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == status
    finally:
        process.kill()
    wait_until(lambda: has_ended(Path("started").read_text()))
