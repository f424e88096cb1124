"""The package's exceptions, and how any exception becomes one line for the library."""

import os
import re
import site
import sys
import sysconfig
import traceback
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

from . import _abi

# Set by the commands that make one run or check one problem.
shows_tracebacks = False


class Error(Exception):
    """vibench refused a command or a problem. A run that fails is a result, not an error."""


class Undefined(ArithmeticError):
    """A problem is undefined, or not finite, at a point.

    A problem's function may raise it, and a method may catch it. Uncaught, it ends the run as
    `domain_error`.
    """


class Unsupported(Exception):
    """A method needs what its problem does not have. It ends the run as `unsupported`."""


# The math module's words for a domain error: the first until Python 3.13, the others since.
_DOMAIN_ERROR = re.compile(
    r"math domain error|expected (a \w+ input|a number (in range|between) -?\w+|argument value "
    r"|a noninteger or positive integer)"
)
# Ends a TypeError of ours. Python's own power of a negative number is complex; NumPy's is NaN.
NOT_REAL = "has an imaginary part"


def means_undefined(error: BaseException) -> bool:
    """Whether a problem's function raised this where NumPy would give NaN or infinity."""
    if isinstance(error, Undefined | ZeroDivisionError | OverflowError | FloatingPointError):
        return True
    if type(error) is TypeError:
        return str(error).endswith(NOT_REAL)
    return type(error) is ValueError and bool(_DOMAIN_ERROR.match(str(error)))


class Line(NamedTuple):
    path: str
    number: int


# What to point at when an exception passes through no line of the user's.
Source: TypeAlias = Callable[..., object] | Line | None


def _is_ours(path: str) -> bool:
    return os.path.dirname(path) == os.path.dirname(__file__) or path.startswith("<frozen ")


@cache
def _installed_folders() -> tuple[str, ...]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages()]
    folders += [path for path in sys.path if path.endswith(("site-packages", "dist-packages"))]
    return tuple(os.path.join(os.path.realpath(folder), "") for folder in folders)


def is_users(path: str) -> bool:
    """Whether a file of code belongs neither to Python nor to an installed package."""
    return not _is_ours(path) and not os.path.realpath(path).startswith(_installed_folders())


def _place(error: BaseException, source: Source) -> str:
    """The user's last line before the exception, or else where `source` begins."""
    if isinstance(error, SyntaxError):
        return ""  # its message says where
    frames = [at for at in traceback.extract_tb(error.__traceback__) if not _is_ours(at.filename)]
    frames = (
        [at for at in frames if is_users(at.filename) and os.path.exists(at.filename)]
        or [at for at in frames if is_users(at.filename)]
        or frames[:1]
    )
    if frames:
        at = frames[-1]
        text = f": {at.line:.60}" if at.line and not isinstance(error, Error) else ""
        return f" ({os.path.basename(at.filename)}:{at.lineno}{text})"
    if isinstance(source, Line):
        return f" ({os.path.basename(source.path)}:{source.number})"
    code = getattr(source, "__code__", None)
    return _place(error, Line(code.co_filename, code.co_firstlineno)) if code else ""


def _cut(text: str, size: int) -> bytes:
    whole = " ".join(text.split()).encode(errors="replace")
    return (
        whole if len(whole) <= size else whole[: size - 3].decode(errors="ignore").encode() + b"..."
    )


def one_line(error: BaseException, source: Source, size: int) -> bytes:
    """The type, message and place, for a C string of `size` bytes. The message is cut first."""
    try:
        message = str(error)
    except Exception:
        message = ""
    if not isinstance(error, Error | Undefined | Unsupported) or not message:
        message = type(error).__name__ + (f": {message}" if message else "")
    place = _cut(_place(error, source), size // 2)
    return (_cut(message, size - 2 - len(place)) + b" " + place).strip()


def show_traceback(error: BaseException) -> None:
    if shows_tracebacks and not isinstance(error, Error):
        report = traceback.TracebackException.from_exception(error)
        report.stack[:] = [at for at in report.stack if not _is_ours(at.filename)]
        sys.stderr.writelines(report.format())


def fail(
    address: int,
    error: BaseException,
    source: Source = None,
    size: int = _abi.MESSAGE_SIZE,
) -> bool:
    """Fills a vib_error and returns False, as vib_fail does."""
    target = _abi.vib_error.from_address(address)
    target.code = _abi.ERROR_INPUT
    target.message = one_line(error, source, size)
    show_traceback(error)
    return False
