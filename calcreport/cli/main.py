"""The `calcreport` command. Exit status: 0 all well, 1 the answer is no, 2 bad input or usage; any other is no verdict.

It imports little until it is ready for an interrupt.
"""

import contextlib
import errno
import io
import os
import sys
import warnings
from collections.abc import Sequence

from calcreport.cli.streams import make_legible
from calcreport.runtime.collector import tune_collector
from calcreport.runtime.signals import Stopping

_OUR_FAULT, _NO_MEMORY, _NO_OUTPUT, _PIPE_CLOSED = 70, 71, 74, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """With no `arguments` the process is the command's own."""
    stopping = Stopping(is_own_process := arguments is None)
    try:
        status = _run(arguments, stopping)
    except BaseException as error:
        # A library may have turned the interrupt into an error of its own.
        if stopping.status or isinstance(error, KeyboardInterrupt):
            status = _said("Interrupted. No file was left half-written.", stopping.status or 130)
        elif isinstance(error, Exception) and (is_own_process or isinstance(error, OSError | MemoryError)):
            status = _failed(error)
        else:
            raise
    stopping.finish()
    for stream in (sys.stdout, sys.stderr) if is_own_process else ():
        # What could not be written would be tried again at exit.
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return status


def _run(arguments: Sequence[str] | None, stopping: Stopping) -> int:
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            make_legible(stream)
    if arguments is None:
        tune_collector()
    from calcreport.cli.parser import command_parser
    from calcreport.engine.errors import CalcReportError, CalcReportWarning

    stopping.start_work()
    try:
        options = command_parser().parse_args(arguments)
        with warnings.catch_warnings(action="ignore"):
            warnings.simplefilter("default", CalcReportWarning)
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            return int(options.run(options))
    except CalcReportError as error:
        if stopping.status:
            raise
        return _said(str(error), 2)
    finally:
        if not stopping.status:
            sys.stdout.flush()


def _failed(error: Exception) -> int:
    if isinstance(error, MemoryError):
        return _said("There is not enough memory. Close other programs, or split the project.", _NO_MEMORY)
    if isinstance(error, OSError):
        # A pipe that its reader has closed is an invalid argument on Windows.
        if error.errno == errno.EPIPE or (os.name, error.errno, error.filename) == ("nt", errno.EINVAL, None):
            return _PIPE_CLOSED
        what = error.filename or "The output"
        mend = "Make room on the disk, or send it elsewhere. No file was left half-written."
        return _said(f"{what} could not be read or written ({error.strerror or error}). {mend}", _NO_OUTPUT)
    if os.environ.get("CALCREPORT_DEBUG"):
        sys.excepthook(type(error), error, error.__traceback__)
    return _said(
        f"calcreport stopped on a fault of its own ({type(error).__name__}: {str(error)[:200]}). This is no verdict. "
        "Please report it, with the input and what CALCREPORT_DEBUG=1 prints.",
        _OUR_FAULT,
    )


def _said(message: str, status: int) -> int:
    with contextlib.suppress(OSError):
        print(message, file=sys.stderr, flush=True)
    return status
