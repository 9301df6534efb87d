"""Outputs that are written where they stand, and never replaced: open descriptors, pipes and devices."""

import errno
import os
import re
from pathlib import Path

#: The folders whose entries are a process's open descriptors.
_DESCRIPTORS = re.compile(r"/dev/fd|/proc/\d+(/task/\d+)?/fd")
_MOST_LINKS = 40


def is_stream(path: Path) -> bool:
    return _descriptor_entry(path) is not None or path.is_fifo() or path.is_char_device()


def check_stream(path: Path) -> None:
    """It does not open a named pipe, since closing that again would send its reader away."""
    if (number := _own_descriptor(path)) is not None:
        import fcntl

        if fcntl.fcntl(number, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
            raise OSError(errno.EBADF, "it is open only for reading")
    elif not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is write-protected")


def write_stream(path: Path, data: bytes) -> None:
    # A copy of the descriptor shares its position, so that what is written before and after stays.
    number = _own_descriptor(path)
    with open(_opened(path) if number is None else os.dup(number), "wb") as file:
        file.write(data)


def _opened(path: Path) -> int:
    if not path.is_fifo():
        return os.open(path, os.O_WRONLY | os.O_APPEND)
    try:
        number = os.open(path, os.O_WRONLY | os.O_NONBLOCK)  # Without a reader it would wait for ever.
    except OSError as error:
        if error.errno == errno.ENXIO:
            raise OSError(error.errno, "nothing reads that pipe; start its reader first") from error
        raise
    os.set_blocking(number, True)
    return number


def _own_descriptor(path: Path) -> int | None:
    entry = _descriptor_entry(path)
    is_own = entry is not None and (
        entry.parts[1] == "dev" or entry.parts[2] == Path("/proc/self").resolve().name
    )
    return int(entry.name) if entry is not None and is_own else None


def _descriptor_entry(path: Path) -> Path | None:
    """Where links lead, as from /dev/stdout, if that is a descriptor. `realpath` would go on to its file."""
    for _ in range(_MOST_LINKS):
        folder = Path(os.path.realpath(path.parent))
        if _DESCRIPTORS.fullmatch(str(folder)) and re.fullmatch("[0-9]{1,9}", path.name):
            return folder / path.name
        if not path.is_symlink():
            break
        path = folder / path.readlink()
    return None
