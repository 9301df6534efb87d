"""Writes that leave either the whole new file or the old one."""

import errno
import io
import os
import secrets
import signal
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .paths import FilePath, as_path, file_errors
from .streams import check_stream, is_stream, write_stream

#: The signals with which a scheduler or a closing terminal ends a process.
_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGXCPU") if hasattr(signal, name)]


@contextmanager
def atomic_write(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a buffer that replaces `path`, or is sent to a stream, if the block ends without an error."""
    buffer = io.BytesIO()
    yield buffer
    with file_errors("write", path):
        if is_stream(as_path(path)):
            write_stream(as_path(path), buffer.getvalue())
            return
        with _draft(path) as (file, target):
            file.write(buffer.getvalue())
            file.flush()
            os.fsync(file.fileno())
            file.close()
            os.replace(file.name, target)


def check_writable(path: FilePath) -> None:
    """Raise the `FileError` that `atomic_write` would, before the work whose result it stores."""
    with file_errors("write", path):
        if is_stream(as_path(path)):
            check_stream(as_path(path))
        else:
            with _draft(path):
                pass


@contextmanager
def _draft(path: FilePath) -> Iterator[tuple[BinaryIO, Path]]:
    """A temporary file beside the target and with its permissions, and the target."""
    target = Path(os.path.realpath(as_path(path)))  # Write through a link, rather than replace it.
    if os.fsdecode(path).endswith(("/", os.sep)):
        raise OSError(errno.EISDIR, "it names a folder, not a regular file")
    old = _replaceable(target)
    draft = target.with_name(f".hypercut-{secrets.token_hex(8)}.tmp")
    # Private at first: whoever opens a file keeps it, whatever its permissions become.
    mode = 0o600 if old else 0o666
    with _endings_deferred():
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                if old:
                    _copy_permissions(old, draft)
                yield file, target
        finally:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def _endings_deferred() -> Iterator[None]:
    """A signal that would end the process does so after the block. Only the main thread can arrange that."""
    is_main = threading.current_thread() is threading.main_thread()
    deferred = [number for number in _ENDINGS if is_main and signal.getsignal(number) is signal.SIG_DFL]
    received: list[int] = []
    try:
        for number in deferred:
            signal.signal(number, lambda ending, _: received.append(ending))
        yield
    finally:
        for number in deferred:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])


def _replaceable(target: Path) -> os.stat_result | None:
    """The status of the file that is to be replaced, if there is one."""
    try:
        old = target.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(old.st_mode):
        raise OSError("it is not a regular file")
    # A rename ignores the file's permissions, and so does the superuser.
    if not old.st_mode & 0o222 or not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is write-protected")
    return old


def _copy_permissions(old: os.stat_result, draft: Path) -> None:
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):  # Only the superuser may give a file away.
                os.chown(draft, owner, group)
    draft.chmod(stat.S_IMODE(old.st_mode))
