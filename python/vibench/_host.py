"""Running a command of the library: in this process, or in a fork of it."""

import codecs
import ctypes
import os
import signal
import sys
import tempfile
import traceback
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from . import _abi, _errors
from ._definitions import Definition
from ._library import library
from ._plugin import Loader

try:
    import threadpoolctl
except ImportError:  # the C program needs only NumPy, and sets the environment before it loads
    threadpoolctl = None

_REFUSED = 2
_PR_SET_PDEATHSIG = 1
_KEPT_CHARACTERS = 8192

_THREAD_VARIABLES = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA", "NUMEXPR")


def _use_one_thread() -> None:
    """The environment serves libraries that load later, and threadpoolctl those loaded already."""
    if threadpoolctl:
        threadpoolctl.threadpool_limits(1)
    elif os.environ.get("OPENBLAS_NUM_THREADS") != "1":
        os.write(2, b"vibench: NumPy may use several threads; `pip install threadpoolctl`\n")
    os.environ.update({f"{name}_NUM_THREADS": "1" for name in _THREAD_VARIABLES})


def _words(words: Sequence[str]) -> "ctypes.Array[ctypes.c_char_p]":
    return (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))


def run_command(words: Sequence[str], from_script: Sequence[Definition]) -> int:
    """Gives this process over to a command, and returns its exit status."""
    _use_one_thread()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGPIPE):
        if number == signal.SIGPIPE or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)
    # A plug-in's printing is no result, and a worker ends without flushing Python's buffers.
    with suppress(OSError):
        sys.stdout = sys.stderr = open(2, "w", 1, errors="backslashreplace", closefd=False)  # noqa: SIM115
    # Cached bytecode would hide an edit made within a second that keeps the file's length.
    sys.dont_write_bytecode = True
    _errors.shows_tracebacks = list(words[:1]) in (["solve"], ["check"])
    program = _words([sys.executable, str(Path(__file__).absolute().with_name("__main__.py"))])
    host = _abi.vib_host(_abi.LoadFunction(Loader(from_script)), program)
    line = _words(["vibench", *words])
    return int(library().vib_python_main(len(words) + 1, line, ctypes.byref(host)))


def _be_child(
    words: Sequence[str], from_script: Sequence[Definition], output: int, messages: int
) -> NoReturn:
    status = _REFUSED
    try:
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGTERM))
        os.dup2(output, 1)
        os.dup2(messages, 2)
        status = run_command(words, from_script)
    except BaseException as error:
        os.write(2, "".join(traceback.format_exception_only(error)).encode())
    finally:
        os._exit(status)


def _relay(pipe: int) -> str:
    """Through sys.stderr, which is what a notebook shows. Returns the last message."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    tail = ""
    while data := os.read(pipe, 65536):
        text = decoder.decode(data)
        tail = (tail + text)[-_KEPT_CHARACTERS:]
        print(text, end="", file=sys.stderr, flush=True)
    return tail.rstrip().rpartition("\n")[2].removeprefix("vibench: ")


def output_of(words: Sequence[str], from_script: Sequence[Definition] = ()) -> str:
    """Runs a command in a fork, which has the script's functions and leaves the script as it is."""
    if any("\0" in word for word in words):
        raise ValueError("an argument holds a null character")
    ctypes.CDLL(None).fflush(None)
    with tempfile.TemporaryFile() as output:
        pipe, childs_end = os.pipe()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of threads, such as NumPy's
            child = os.fork()
        if child == 0:
            _be_child(words, from_script, output.fileno(), childs_end)
        os.close(childs_end)
        try:
            message = _relay(pipe)
        except BaseException:
            os.kill(child, signal.SIGTERM)
            _relay(pipe)  # while it saves the rows that are done
            raise
        finally:
            os.close(pipe)
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status < 0:
            raise _errors.Error(
                f"the command died of signal {-status} ({signal.strsignal(-status)})"
            )
        if status >= _REFUSED:
            raise _errors.Error(message)
        output.seek(0)
        return output.read().decode(errors="replace")
