"""Making a process fit to be forked and timed: its files' buffers, and its libraries' threads."""

import ctypes
import gc
import io
import os
import sys
import warnings
from contextlib import suppress

try:
    import threadpoolctl
except ImportError:  # the C program needs only NumPy, and sets the environment before it loads
    threadpoolctl = None

_THREAD_VARIABLES = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA", "NUMEXPR")
_WRITERS = {io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom}


def flush_files() -> None:
    """What waits in a buffer would be written again by each fork that uses or drops the file."""
    files = [each for each in gc.get_objects() if type(each) in _WRITERS]
    for file in (sys.stdout, sys.stderr, *files):
        with suppress(Exception):  # its owner will meet the same error
            if file in (sys.stdout, sys.stderr) or file.writable():
                file.flush()
    ctypes.CDLL(None).fflush(None)


def ignore_fork_warnings() -> None:
    """Python's and JAX's. Most threads do no harm, and the library notices those that do."""
    warnings.filterwarnings("ignore", r".*\bfork\(\)", DeprecationWarning)
    warnings.filterwarnings("ignore", r".*\bfork\(\)", RuntimeWarning)


def use_one_thread() -> None:
    """The environment serves libraries that load later, and threadpoolctl those loaded already."""
    if threadpoolctl:
        threadpoolctl.threadpool_limits(1)
    elif os.environ.get("OPENBLAS_NUM_THREADS") != "1":
        os.write(2, b"vibench: NumPy may use several threads; `pip install threadpoolctl`\n")
    variables = {f"{name}_NUM_THREADS": "1" for name in _THREAD_VARIABLES}
    # In a fork, numba's loops on GNU OpenMP return without having run.
    variables["NUMBA_THREADING_LAYER"] = "forksafe"
    if numba := sys.modules.get("numba"):
        with suppress(ValueError, AttributeError):  # it has started no threads yet
            numba.threading_layer()
            numba.set_num_threads(1)
            del variables["NUMBA_NUM_THREADS"]  # or it would refuse to compile
    os.environ.update(variables)
