"""Writes that leave either the whole new file or the old one."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .paths import FilePath, as_path, file_errors


@contextmanager
def atomic_write(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a binary file that takes the place of `path` once the block ends without an error."""
    path = as_path(path)
    with file_errors("write", path):
        target = Path(os.path.realpath(path))  # Write through a link, rather than replace it.
        if target.exists() and not target.is_file():
            raise OSError("it is not a regular file")
        draft = target.with_name(f".hypercut-{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
