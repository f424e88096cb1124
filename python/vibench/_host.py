"""Running a command of the library: in this process, or in a fork of it."""

import codecs
import ctypes
import mmap
import os
import signal
import sys
import tempfile
import traceback
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from . import _abi, _errors, _fingerprint, _process
from ._definitions import Definition
from ._library import library
from ._plugin import Loader

_REFUSED = 2
_NOT_ENDED = 255
_PR_SET_PDEATHSIG = 1
_KEPT_CHARACTERS = 8192


def _words(words: Sequence[str]) -> "ctypes.Array[ctypes.c_char_p]":
    return (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))


def run_command(words: Sequence[str], from_script: Mapping[Definition, int]) -> int:
    """Gives this process over to a command, and returns its exit status."""
    _process.use_one_thread()
    _process.ignore_fork_warnings()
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
    words: Sequence[str],
    from_script: Mapping[Definition, int],
    output: int,
    messages: int,
    ending: mmap.mmap,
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
        ending.write(bytes([status]))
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


def _wait(child: int, ending: mmap.mmap) -> int | None:
    """The exit status, or minus a signal's number; None if the child died unseen."""
    try:
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except ChildProcessError:  # the script ignores SIGCHLD, or collects all children itself
        return None if ending[0] == _NOT_ENDED else ending[0]


def output_of(words: Sequence[str], from_script: Sequence[Definition] = ()) -> str:
    """Runs a command in a fork, which has the script's functions and leaves the script as it is."""
    if any("\0" in word for word in words):
        raise ValueError("an argument holds a null character")
    # Here, since reading a value such as a JAX array may need threads that the fork will lack.
    fingerprints = {each: _fingerprint.of_function(each) for each in from_script}
    _process.flush_files()
    with tempfile.TemporaryFile() as output, mmap.mmap(-1, 1) as ending:
        ending[0] = _NOT_ENDED
        pipe, childs_end = os.pipe()
        with warnings.catch_warnings():
            _process.ignore_fork_warnings()
            child = os.fork()
        if child == 0:
            _be_child(words, fingerprints, output.fileno(), childs_end, ending)
        os.close(childs_end)
        try:
            message = _relay(pipe)
        except BaseException:
            with suppress(ProcessLookupError):
                os.kill(child, signal.SIGTERM)
            _relay(pipe)  # while it saves the rows that are done
            raise
        finally:
            os.close(pipe)
            status = _wait(child, ending)
        if status is None:
            raise _errors.Error("the command died before it had finished")
        if status < 0:
            raise _errors.Error(
                f"the command died of signal {-status} ({signal.strsignal(-status)})"
            )
        if status >= _REFUSED:
            raise _errors.Error(message)
        output.seek(0)
        return output.read().decode(errors="replace")
