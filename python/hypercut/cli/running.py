"""From the command's arguments to its output and its exit code."""

import sys
import warnings
from collections.abc import Sequence
from enum import IntEnum

from ..errors import BalanceError, CertificateError, HypercutError, InternalError
from .console import discard, forgiving_standard_error, show
from .flags import in_flags
from .parser import build_parser


class ExitCode(IntEnum):
    SUCCESS = 0
    NOT_VERIFIED = 1
    BAD_INPUT = 2
    NO_BALANCED_SIDE = 3
    FAILURE = 4
    # What a shell reports for a process that SIGINT or SIGPIPE ended.
    INTERRUPTED = 130
    CLOSED_PIPE = 141


_REFUSALS = (
    (CertificateError, ExitCode.NOT_VERIFIED),
    (BalanceError, ExitCode.NO_BALANCED_SIDE),
    (InternalError, ExitCode.FAILURE),
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the `hypercut` command.

    Parameters
    ----------
    arguments : sequence of str, optional
        By default, those of the process.

    Returns
    -------
    int
        The exit code.

    Examples
    --------
    >>> main(["--version"])  # doctest: +ELLIPSIS
    hypercut ...
    0
    """
    with forgiving_standard_error():
        return _exit_code(sys.argv[1:] if arguments is None else arguments)


def _exit_code(arguments: Sequence[str]) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message, arguments)
            return _run(arguments).value
    except KeyboardInterrupt:
        _say("error", "interrupted")
        return ExitCode.INTERRUPTED
    except HypercutError as error:
        return _refuse(error, arguments)
    except OSError as error:
        discard(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return ExitCode.CLOSED_PIPE
        _say("error", error)
        return ExitCode.FAILURE
    except Exception as error:  # Left to Python, it would exit with the code for a false result.
        _say("error", f"{type(error).__name__}: {error}")
        return ExitCode.FAILURE


def _run(arguments: Sequence[str]) -> ExitCode:
    code = ExitCode.SUCCESS
    try:
        options = build_parser().parse_args(arguments)
    except SystemExit:  # Only --help and --version, which have printed their text.
        show("")
        return code
    from . import commands, printing  # Only now, since they import NumPy and SciPy.

    report, writes = getattr(commands, options.command)(options)
    # The files come first, so that a closed pipe does not lose them.
    try:
        for write in writes:
            try:
                write()
            except HypercutError as error:
                code = _refuse(error, arguments)
    finally:
        show((printing.as_json(report) if options.json else printing.as_text(report)) + "\n")
    return code


def _refuse(error: HypercutError, arguments: Sequence[str]) -> ExitCode:
    _say("error", error, arguments)
    return next((code for kind, code in _REFUSALS if isinstance(error, kind)), ExitCode.BAD_INPUT)


def _say(kind: str, message: object, arguments: Sequence[str] = ()) -> None:
    print(f"hypercut: {kind}: {in_flags(str(message), arguments)}", file=sys.stderr)
