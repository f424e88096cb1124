"""The structs of include/vibench/, with the same names. A test compares the layouts.

Those that the library allocates stop at the last field that this package uses.
"""

from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_uint64,
    c_void_p,
)

PLUGIN_VERSION = 3
MESSAGE_SIZE = 1024
NOTE_SIZE = 200
MOST_PROBLEM_MEASURES = 16
START_LABEL_SIZE = 100
ERROR_INPUT = 1
KEEP_ALL = 0
PARAM_REAL, PARAM_INT, PARAM_CHOICE, PARAM_FILE = range(4)

SolveFunction = CFUNCTYPE(c_int, c_void_p, c_void_p, c_void_p)
BuildFunction = CFUNCTYPE(c_bool, c_void_p, c_void_p, c_void_p)
LoadFunction = CFUNCTYPE(c_bool, c_char_p, c_char_p, POINTER(c_void_p), POINTER(c_uint64), c_void_p)
CleanupFunction = CFUNCTYPE(None, c_void_p)


class vib_error(Structure):
    _fields_ = (("code", c_int), ("message", c_char * MESSAGE_SIZE))


class vib_param(Structure):
    _fields_ = (
        ("name", c_char_p),
        ("type", c_int),
        ("default_value", c_char_p),
        ("range", c_char_p),
        ("help", c_char_p),
    )


class vib_info(Structure):
    _fields_ = (
        ("name", c_char_p),
        ("summary", c_char_p),
        ("params", POINTER(vib_param)),
        ("check", c_void_p),
    )


class vib_algorithm(Structure):
    _fields_ = (
        ("info", vib_info),
        ("solve", SolveFunction),
        ("prepare", c_void_p),
        ("f_only", c_bool),
    )


class vib_problem_type(Structure):
    _fields_ = (("info", vib_info), ("build", BuildFunction), ("extension", c_char_p))


class vib_plugin(Structure):
    _fields_ = (
        ("version", c_int),
        ("algorithms", POINTER(POINTER(vib_algorithm))),
        ("problems", POINTER(POINTER(vib_problem_type))),
        ("language", c_char_p),
    )


class vib_host(Structure):
    _fields_ = (("load", LoadFunction), ("program", POINTER(c_char_p)))


class vib_triplets(Structure):
    _fields_ = (
        ("count", c_int),
        ("capacity", c_int),
        ("row", c_void_p),
        ("col", c_void_p),
        ("value", c_void_p),
    )


class vib_sparse(Structure):
    _fields_ = (
        ("rows", c_int),
        ("cols", c_int),
        ("start", c_void_p),
        ("row", c_void_p),
        ("value", c_void_p),
    )


class vib_set(Structure):
    _fields_ = (
        ("first", c_int),
        ("size", c_int),
        ("equalities", c_int),
        ("inequalities", c_int),
        ("data", c_void_p),
        ("jacobian_entries", vib_triplets),
        ("rhs", c_void_p),
        ("values", c_void_p),
        ("jacobian", c_void_p),
        ("hessian_entries", vib_triplets),
        ("hessian", c_void_p),
        ("project", c_void_p),
        ("projects_within_bounds", c_bool),
    )


class vib_outputs(Structure):
    _fields_ = (
        ("scalars", c_void_p),
        ("columns", c_void_p),
        ("rows", c_int),
        ("compute", c_void_p),
    )


class vib_problem_measure(Structure):
    _fields_ = (("name", c_char_p), ("compute", c_void_p), ("larger_is_better", c_bool))


class vib_model(Structure):
    _fields_ = (
        ("arena", c_void_p),
        ("rng", c_void_p),
        ("start_number", c_int),
        ("n", c_int),
        ("lower", c_void_p),
        ("upper", c_void_p),
        ("start", c_void_p),
        ("z_start", c_double),
        ("jacobian_entries", vib_triplets),
        ("offset", c_void_p),
        ("data", c_void_p),
        ("function", c_void_p),
        ("jacobian", c_void_p),
        ("objective", c_void_p),
        ("solutions", c_void_p),
        ("solution_count", c_int),
        ("names", c_void_p),
        ("sets", c_void_p),
        ("set_count", c_int),
        ("set_capacity", c_int),
        ("confirm", c_void_p),
        ("minimisers", c_void_p),
        ("fault", c_void_p),
        ("without_jacobian", c_bool),
        ("warning", c_char_p),
        ("original", c_void_p),
        ("outputs", vib_outputs),
        ("may_presolve", c_bool),
        ("run_seed", c_uint64),
        ("begin_run", c_void_p),
        ("lipschitz", c_double),
        ("start_labels", c_void_p),
        ("start_count", c_int),
        ("components", c_int),
        ("component", c_void_p),
        ("sample", c_void_p),
        ("prox", c_void_p),
        ("measures", c_void_p),
        ("measure_count", c_int),
    )


class vib_problem(Structure):
    _fields_ = (
        ("n", c_int),
        ("p", c_int),
        ("m", c_int),
        ("size", c_int),
        ("lower", c_void_p),
        ("upper", c_void_p),
        ("bound_count", c_int),
        ("lower_count", c_int),
        ("bound_variable", c_void_p),
        ("jacobian", vib_sparse),
        ("gradients", vib_sparse),
        ("hessian", vib_sparse),
        ("affine", c_bool),
        ("polyhedral", c_bool),
        ("exact_projection", c_bool),
        ("implicit", c_bool),
    )


class vib_run(Structure):
    _fields_ = (
        ("problem", c_void_p),
        ("arena", c_void_p),
        ("tol", c_double),
        ("max_iter", c_int),
        ("verdict", c_int),
        ("note", c_char * NOTE_SIZE),
        ("referee", c_void_p),
        ("reserved", c_void_p),
        ("stop", c_int),
        ("stop_tol", c_double),
        ("stop_name", c_char_p),
        ("seed", c_uint64),
        ("start", c_int),
    )
