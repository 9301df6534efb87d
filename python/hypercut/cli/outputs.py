"""Refusing an output before the work, rather than losing its result or an input afterwards."""

import os
from argparse import Namespace

from ..errors import FileError, InputError
from ..io.atomic import check_writable
from ..io.paths import FilePath, as_path, as_typed, file_errors
from ..io.reading import input_files
from ..io.streams import is_stream
from .parser import NAMED_WEIGHTS

_STANDARD_OUTPUT, _STANDARD_ERROR = 1, 2


def check_outputs(options: Namespace) -> None:
    outputs = _paths(options, "save", "partition", "output")
    weights = [path for path in _paths(options, "weights") if path not in NAMED_WEIGHTS]
    taken: list[FilePath] = (
        [*input_files(options.file), *_paths(options, "initial", "blocks", "fixed"), *weights]
        if outputs
        else []
    )
    for output in outputs:
        if _are_one_file(output, os.devnull):
            continue
        if any(_are_one_file(output, other) for other in taken):
            raise InputError(f"cannot write {as_typed(output)}: the command already uses that file")
        if not os.path.isdir(os.path.dirname(os.path.realpath(as_path(output)))):
            raise FileError(f"cannot write {as_typed(output)}: its folder does not exist")
        _check_sharing(output, options)
        check_writable(output)
        taken.append(output)


def _check_sharing(output: str, options: Namespace) -> None:
    """A log must not be replaced, and only plain lines may stand beside the report."""
    with file_errors("write", output):
        is_replaced = not is_stream(as_path(output))
    is_plain = output == getattr(options, "partition", None) and not options.json
    if _is_open_as(output, _STANDARD_OUTPUT) and (is_replaced or not is_plain):
        raise InputError(f"cannot write {as_typed(output)}: the report goes there; name another file")
    if _is_open_as(output, _STANDARD_ERROR) and is_replaced:
        raise InputError(f"cannot write {as_typed(output)}: standard error goes there; name another file")


def _is_open_as(path: str, descriptor: int) -> bool:
    try:
        return os.path.samestat(as_path(path).stat(), os.fstat(descriptor))
    except OSError:
        return False


def _paths(options: Namespace, *names: str) -> list[str]:
    return [path for name in names if (path := getattr(options, name, None)) is not None]


def _are_one_file(first: FilePath, second: FilePath) -> bool:
    one, other = (os.path.realpath(as_path(path)) for path in (first, second))
    try:
        return os.path.samefile(one, other)  # Names that differ in case may be one file.
    except OSError:
        return one == other
