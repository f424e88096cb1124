"""libvibench. Only a process that runs a command loads it, never the user's own script."""

import ctypes
from ctypes import c_bool, c_char_p, c_double, c_int, c_int64, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

from ._errors import Error

_P = c_void_p

# The result and the arguments. A run's frequent calls declare no arguments, which would cost as
# much as the call: they are given c_void_p objects.
_PROTOTYPES: dict[str, tuple[Any, list[Any] | None]] = {
    "vib_python_main": (c_int, [c_int, _P, _P]),
    "vib_python_discount": (None, [_P, c_double]),
    "vib_fail_within": (c_bool, [_P, c_char_p]),
    "vib_arg_text": (c_char_p, [_P, c_char_p]),
    "vib_status_name": (c_char_p, [c_int]),
    "vib_status_from_name": (c_int, [c_char_p]),
    "vib_run_continues": (c_bool, None),
    "vib_run_continues_x": (c_bool, None),
    "vib_run_record": (None, None),
    "vib_run_out_of_time": (c_bool, None),
    "vib_run_rng": (_P, None),
    "vib_run_end": (c_int, [_P, c_int, c_char_p]),
    "vib_problem_function": (c_bool, None),
    "vib_problem_component": (c_bool, None),
    "vib_problem_sample": (c_bool, None),
    "vib_problem_components": (c_int, None),
    "vib_problem_can_sample": (c_bool, None),
    "vib_problem_lipschitz": (c_double, None),
    "vib_problem_jacobian": (c_bool, None),
    "vib_problem_constraints": (c_bool, None),
    "vib_problem_gradients": (c_bool, None),
    "vib_problem_hessian": (c_bool, None),
    "vib_project_x": (c_bool, None),
    "vib_prox_x": (c_bool, None),
    "vib_projector_create": (_P, [_P, c_int, _P]),
    "vib_projector_end": (c_int, [_P, _P]),
    "vib_defer": (c_bool, [_P, _P, _P]),
    "vib_rng_below": (c_int, [_P, c_int]),
    "vib_triplets_reserve": (c_bool, [_P, c_int64, _P]),
    "vib_model_resize": (c_bool, [_P, c_double, c_double, _P]),
    "vib_model_add_set": (c_bool, [_P, _P, _P]),
    "vib_model_add_minimiser": (c_bool, [_P, _P, _P]),
    "vib_add_ball": (c_bool, [_P, c_int, c_int, _P, c_double, _P]),
    "vib_add_l1_ball": (c_bool, [_P, c_int, c_int, _P, c_double, _P]),
    "vib_add_second_order_cone": (c_bool, [_P, c_int, c_int, _P]),
    "vib_add_half_space": (c_bool, [_P, c_int, c_int, _P, c_double, _P]),
    "vib_add_hyperplane": (c_bool, [_P, c_int, c_int, _P, c_double, _P]),
    "vib_add_simplex": (c_bool, [_P, c_int, c_int, c_double, _P]),
    "vib_add_affine_set": (c_bool, [_P, c_int, c_int, c_int, _P, _P, _P]),
    "vib_add_polyhedron": (c_bool, [_P, c_int, c_int, c_int, c_int, _P, _P, _P]),
}


def _locate() -> Path:
    """In the package from pip; above it in a build tree or a system's installation."""
    package = Path(__file__).absolute().parent
    for folder in (package, *package.parents[1:3]):
        if (path := folder / "libvibench.so.1").exists():
            return path
    raise Error(f"{package} has no library: use `pip install .`, or the package in build/python")


@cache
def library() -> ctypes.CDLL:
    """Its symbols stay local, so that its BLAS and NumPy's never meet."""
    loaded = ctypes.PyDLL(str(_locate()), mode=ctypes.RTLD_LOCAL)
    for name, (result, arguments) in _PROTOTYPES.items():
        function = getattr(loaded, name)
        function.restype = result
        if arguments:
            function.argtypes = arguments
    return loaded
