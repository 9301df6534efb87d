"""From the command's arguments to its output and its exit code."""

import os
import re
import sys
import warnings
from collections.abc import Sequence
from enum import IntEnum

from ..errors import BalanceError, CertificateError, HypercutError, InternalError
from .parser import build_parser
from .report import as_json, as_text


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

#: The library's advice names Python arguments. These are the same in flags.
_FLAGS = {
    r"largest_strong_component\(\)": "--largest-component",
    r"\bdirected=True\b": "--directed",
    r"\bdirected=False\b": "--undirected",
    r"\bdirected=": "--directed or --undirected",
    r"""\bformat=["'](\w+)["']""": r"--format \1",
    r"\bformat=": "--format",
    r"\bweight=None\b": "--unweighted",
    r"""\bweight=["'](\w+)["']""": r"--weight \1",
    r"\bweight=": "--weight",
    r"^target_ratio\b": "--target-ratio",
    r"(?<!['\"])\btime_limit\b": "--time-limit",
}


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
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            _run(arguments)
    except KeyboardInterrupt:
        _say("error", "interrupted")
        return ExitCode.INTERRUPTED
    except HypercutError as error:
        _say("error", error)
        return next((code for kind, code in _REFUSALS if isinstance(error, kind)), ExitCode.BAD_INPUT)
    except OSError as error:
        _discard_output()
        if isinstance(error, BrokenPipeError):
            return ExitCode.CLOSED_PIPE
        _say("error", error)
        return ExitCode.FAILURE
    except Exception as error:  # Left to Python, it would exit with the code for a false result.
        _say("error", f"{type(error).__name__}: {error}")
        return ExitCode.FAILURE
    return ExitCode.SUCCESS.value


def _run(arguments: Sequence[str] | None) -> None:
    try:
        options = build_parser().parse_args(arguments)
    except SystemExit:  # Only --help and --version, which have printed their text.
        pass
    else:
        report = options.run(options)
        text, encoding = as_json(report) if options.json else as_text(report), sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding))
    sys.stdout.flush()


def _say(kind: str, message: object) -> None:
    text = " ".join(str(message).splitlines())
    for argument, flag in _FLAGS.items():
        text = re.sub(argument, flag, text)
    print(f"hypercut: {kind}: {text}", file=sys.stderr)


def _discard_output() -> None:
    """Python flushes standard output as it exits, which would fail a second time."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
