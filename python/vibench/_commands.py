"""The commands as functions. Each builds a command line, and reads what the command writes."""

import dataclasses
import json
import os
import re
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import reals
from ._definitions import Definition, Function, Kind, as_word, define, escaped
from ._errors import Error
from ._host import output_of
from ._plugin import SCRIPT_PREFIX
from ._problem import Problem
from ._results import Result, Results, read_rows

File: TypeAlias = str | os.PathLike[str]
Spec: TypeAlias = File | Function | Problem
Specs: TypeAlias = Spec | Iterable[Spec]
Chosen: TypeAlias = Specs | Mapping[Any, str]
Tolerances: TypeAlias = float | Iterable[float]
Budget: TypeAlias = str | Mapping[str, float]
Starts: TypeAlias = Mapping[str, ArrayLike | File]

# Options that take a list as one word; others are repeated. The space rules out a decimal comma.
_LISTS = {"tol": ", ", "x0": ",", "columns": ",", "x_limits": ",", "y_limits": ","}


def _each(value: Any) -> list[Any]:
    if isinstance(value, np.ndarray):
        return list(value.ravel().tolist())
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _options(options: Mapping[str, object]) -> list[str]:
    """max_iter=5 is --max-iter=5, True is a flag, and budget={"nf": 9} is --budget=nf=9."""
    words = []
    for key, value in options.items():
        option = "--" + key.replace("_", "-")
        if value is True:
            words.append(option)
        elif isinstance(value, Mapping):
            words.append(f"{option}={','.join(f'{k}={as_word(v)}' for k, v in value.items())}")
        elif value is not None and value is not False:
            values = ["auto" if each is None else as_word(each) for each in _each(value)]
            joined = [_LISTS[key].join(values)] if key in _LISTS else values
            words += [f"{option}={each}" for each in joined]
    return words


def _values(values: object) -> str:
    """Of a parameter that is varied. Between numbers, the space rules out a decimal comma."""
    each = _each(values)
    return (", " if all(isinstance(value, Real) for value in each) else ",").join(
        map(escaped, each)
    )


def _listed(label: str, start: object) -> object:
    if isinstance(start, str | os.PathLike):
        return os.fspath(start)
    point = reals(start, f"the start {label!r}")
    if point.ndim > 1 or not np.isfinite(point).all():
        raise ValueError(f"the start {label!r} must be a finite vector or number, or a file")
    return point.tolist()


def _starts(starts: int | Starts | None, options: Mapping[str, object]) -> dict[str, object]:
    """The options for a number of starts, or for a list of them, which is a start rule."""
    if not isinstance(starts, Mapping):
        if np.iterable(starts) and not isinstance(starts, str):
            raise TypeError('`starts` is their number, or a dict such as {"Case I": x0}')
        return {"starts": starts}
    if options.get("start_rule"):
        raise ValueError("give listed `starts` or a `start_rule`, not both")
    listed = {label: _listed(label, start) for label, start in starts.items()}
    return {"start_rule": json.dumps(listed, ensure_ascii=False)}


class _Script:
    """The caller's own functions in a command. Each is a plug-in, with a fingerprint of its own."""

    def __init__(self) -> None:
        self.definitions: dict[str, Definition] = {}
        self.names: dict[str, None] = {}  # of the others, which are given as specs

    def specs(self, given: Specs, kind: Kind) -> list[str]:
        return [self.spec(each, kind) for each in _each(given)]

    def spec(self, given: Spec, kind: Kind) -> str:
        if isinstance(given, str | os.PathLike):
            self.names[os.fspath(given).partition(":")[0]] = None
            return os.fspath(given)
        if isinstance(given, Problem):
            definition = define(lambda _rng: given, "problem")
        else:
            definition = given if isinstance(given, Definition) else define(given, kind)
        if definition.kind != kind:
            raise TypeError(f"the {definition.kind} {definition} stands where the {kind} should")
        if (
            self.definitions.setdefault(definition.name, definition).function
            is not definition.function
        ):
            raise ValueError(
                f"two functions are called '{definition.name}': "
                f"rename one by vibench.{kind}(function, name=...)"
            )
        return str(definition)

    def output_of(
        self, command: str, operands: list[str], plugins: object, options: Mapping[str, object]
    ) -> str:
        origins = [*_each(plugins), *(SCRIPT_PREFIX + name for name in self.definitions)]
        words = [command, *operands, *_options({**options, "plugin": origins})]
        self._refuse_own_parameters(command, options)
        try:
            return output_of(words, list(self.definitions.values()))
        except Error as error:
            unknown = re.match(r"unknown option '--([\w-]+)'", str(error))
            if unknown and (advice := self._place_of(unknown[1].replace("-", "_"), plugins)):
                raise Error(advice) from None
            raise

    def _refuse_own_parameters(self, command: str, options: Mapping[str, object]) -> None:
        """Beforehand, or the command would take r=2 as short for its option --repeat."""
        for definition in self.definitions.values():
            for key in (each.name for each in definition.parameters if each.name in options):
                if f" --{key.replace('_', '-')} " not in output_of([command, "--help"]):
                    raise Error(
                        f"'{key}' is a parameter of {definition.name}, not an option: pass "
                        f"vibench.{definition.kind}(function).using({key}=...)"
                    )

    def _place_of(self, key: str, plugins: object) -> str | None:
        """Where a keyword that is no option belongs."""
        for name in self.names:
            with suppress(Error):
                described = output_of(["describe", name, *_options({"plugin": plugins})])
                if re.search(rf"^  {key} ", described, re.MULTILINE):
                    spec = f'"{name}:{key}=..."'
                    return f"'{key}' is a parameter of {name}, not an option: pass {spec}"
        if key in (each.name for each in dataclasses.fields(Problem)):
            return f"'{key}' is not an option, but an argument of vibench.Problem"
        return None


def solve(
    problem: Spec,
    algorithm: Spec = "feasible",
    *,
    x0: ArrayLike | None = None,
    stop: str | None = None,
    tol: Tolerances | None = None,
    budget: Budget | None = None,
    starts: Starts | None = None,
    trace: bool = False,
    plugins: File | Iterable[File] = (),
    **options: object,
) -> Result:
    """Runs one algorithm on one problem. Each is a spec, or a function of your own.

    `budget` and `starts` are as for `run`, and start=2 picks the second start. Other keywords are
    the options of `vibench solve`, such as max_iter, time_limit, repeat and seed.
    """
    script = _Script()
    operands = [script.spec(problem, "problem")]
    options |= {
        "algorithm": script.spec(algorithm, "algorithm"),
        "x0": reals(x0, "x0") if hasattr(x0, "filled") else x0,
        "stop": stop,
        "tol": tol,
        "budget": budget,
        **_starts(starts, options),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trace.csv")
        options |= {"json": True, "trace": path if trace else None}
        fields = json.loads(script.output_of("solve", operands, plugins, options))
        if trace:
            fields["trace"] = read_rows(path)
    return Result(**fields | {part: np.array(fields[part], float) for part in "xyz"})


def run(
    study: File | None = None,
    *,
    problems: Specs = (),
    algorithms: Specs = (),
    vary: Mapping[str, object] | None = None,
    stop: str | None = None,
    tol: Tolerances | None = None,
    budget: Budget | None = None,
    starts: int | Starts | None = None,
    keep_x: int | None = None,
    output: File | None = None,
    report: bool = True,
    plugins: File | Iterable[File] = (),
    **options: object,
) -> Results:
    """Runs a study, or the rest of one, into `output`, by default results/STUDY or results/custom.

    `vary` is such as {"step": [0.1, 0.2]} or {"step": "log:0.01:1:5"}, and `budget` such as
    {"iter": 50}. `starts` is their number, or a dict of labels and arrays, numbers or files. The
    answers of the first `keep_x` starts are kept. Other keywords are the options of `vibench run`,
    such as jobs, max_iter, time_limit and repeat.
    """
    if options.get("slurm") or options.get("dry_run"):
        raise ValueError("slurm and dry_run leave no results to return: use the command")
    if keep_x is True:
        raise TypeError("`keep_x` is the number of starts whose answers are kept")
    script = _Script()
    source = Path(study or "custom")
    is_folder = study and (source / "study.yaml").exists()
    folder = output or Path("results", source.resolve().name if is_folder else source.stem)
    axes = [
        f"{key}={values if isinstance(values, str) else _values(values)}"
        for key, values in (vary or {}).items()
    ]
    options |= {
        "problem": script.specs(problems, "problem"),
        "algorithm": script.specs(algorithms, "algorithm"),
    }
    options |= {"budget": budget, "keep_x": keep_x, **_starts(starts, options)}
    options |= {"vary": axes, "stop": stop, "tol": tol, "output": folder, "no_report": not report}
    print(script.output_of("run", [os.fspath(study)] if study else [], plugins, options), end="")
    return Results(folder)


def _chosen(given: Chosen, kind: Kind) -> list[str]:
    pairs = given.items() if isinstance(given, Mapping) else ((each, None) for each in _each(given))
    return [
        word
        for each, label in pairs
        for word in _options({kind: _Script().spec(each, kind), "label": label})
    ]


def _export(
    command: str, results: File, problems: Chosen, algorithms: Chosen, options: dict[str, object]
) -> None:
    chosen = _chosen(problems, "problem") + _chosen(algorithms, "algorithm")
    print(output_of([command, os.fspath(results), *chosen, *_options(options)]), end="")


def plot(
    results: File,
    output: File,
    *,
    problems: Chosen = (),
    algorithms: Chosen = (),
    **options: object,
) -> None:
    """Draws OUTPUT.pdf, .svg and .png from `Results` or a folder.

    `problems` and `algorithms` choose some, in order; a dict gives each a label. Other keywords
    are the options of `vibench plot`, such as x="nf" and y="natural-residual".
    """
    _export("plot", results, problems, algorithms, options | {"output": output})


def table(
    results: File,
    output: File | None = None,
    *,
    problems: Chosen = (),
    algorithms: Chosen = (),
    **options: object,
) -> None:
    """Prints a table, and writes OUTPUT.tex, .md and .csv. The arguments are as for `plot`.

    Other keywords are the options of `vibench table`, such as columns=["iter", "nf"].
    """
    _export("table", results, problems, algorithms, options | {"output": output})
