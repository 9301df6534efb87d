import pytest

from hypercut import read


@pytest.fixture
def load(tmp_path):
    """Save text or bytes under a name, and read the file."""

    def load(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read(tmp_path / name, **options)

    return load
