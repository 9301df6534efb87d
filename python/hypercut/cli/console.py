"""Standard output and standard error, either of which may be full or closed."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from typing import Any, TextIO


class _Forgiving:
    """A stream that drops what it cannot write."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except (OSError, ValueError):
            discard(self._stream)
        return len(text)

    def flush(self) -> None:
        self.write("")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def forgiving_standard_error() -> Iterator[None]:
    """A lost message must not cost the result. Without a stream, `print` would use standard output."""
    with open(os.devnull, "w") as nowhere:
        is_closed = sys.stderr is None or sys.stderr.closed
        stream: Any = _Forgiving(nowhere if is_closed else sys.stderr)
        with redirect_stderr(stream):
            yield


def show(text: str) -> None:
    """Print to standard output, with escapes for what its encoding lacks."""
    if sys.stdout is None:
        raise BrokenPipeError
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), end="", flush=True)


def discard(stream: TextIO | None) -> None:
    """Python flushes a stream as it exits, which would fail a second time and change the exit code."""
    if stream is not None:
        with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
