"""Telling a damaged file from a fault in the library that reads it.

Both raise TypeError, KeyError and the like. So when reading fails, the same work is tried on a specimen known to be
sound. Only if that succeeds is the file to blame.
"""

import re
from collections.abc import Callable
from contextvars import ContextVar
from traceback import walk_tb
from types import ModuleType

_IS_ON_TRIAL = ContextVar("is_on_trial", default=False)
_WRONG_CALL = re.compile(r"\(\) (got |missing \d|takes )")
_LIBRARIES = ("pyhanko", "asn1crypto", "cryptography")
#: Where the values that a file can hold are defined.
_OF_DATA = ("builtins", "decimal", "datetime", "asn1crypto", "pyhanko.pdf_utils.generic")


class LibraryFault(Exception):
    """Not a CalcReportError, so that nothing takes it for an answer about the file."""


def blame_the_file(error: Exception, trial: Callable[[], object]) -> None:
    """Returns only if `error` was the file's doing. `trial` does the same work on a specimen."""
    if _IS_ON_TRIAL.get() or isinstance(error, LibraryFault | MemoryError):
        raise error
    if _no_file_can_cause(error):
        raise LibraryFault(f"{type(error).__name__}: {error}") from error
    before = _IS_ON_TRIAL.set(True)
    try:
        trial()
    except MemoryError:
        raise
    except Exception as again:
        raise LibraryFault(f"{type(again).__name__}: {again}") from again
    finally:
        _IS_ON_TRIAL.reset(before)


def _no_file_can_cause(error: Exception) -> bool:
    """These show a changed library even on a path that no specimen takes."""
    if isinstance(error, AttributeError):
        # Inside a library, damage can leave one of its own objects half made.
        *_, (frame, _) = walk_tb(error.__traceback__)
        is_ours = not frame.f_globals.get("__name__", "").startswith(_LIBRARIES)
        return is_ours and (isinstance(error.obj, ModuleType) or not type(error.obj).__module__.startswith(_OF_DATA))
    if isinstance(error, TypeError):
        return bool(_WRONG_CALL.search(str(error)))
    return isinstance(error, ImportError) or type(error) is NameError
