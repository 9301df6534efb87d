"""No file is lost, nothing global changes, and limits are met at once."""

import csv
import gc
import gzip
import warnings

import pytest

from hypercut import FileError, FormatError, write
from hypercut.io.atomic import atomic_write, check_writable
from hypercut.io.reading import input_files


def test_a_write_protected_file_stays(tmp_path):
    path = tmp_path / "a.json"
    path.write_text("old")
    check_writable(path)
    path.chmod(0o444)
    for attempt in (check_writable, lambda path: write([{1, 2}], path)):
        with pytest.raises(FileError, match="write-protected"):
            attempt(path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize("name", ["absent/a", "", "new/", "x" * 300], ids=lambda name: name[:8])
def test_an_output_that_cannot_be_written_is_found_early(tmp_path, name):
    with pytest.raises(FileError, match="cannot write"):
        check_writable(f"{tmp_path}/{name}")
    assert not list(tmp_path.iterdir())


def test_a_draft_has_the_permissions_of_its_target(tmp_path, monkeypatch):
    path, modes = tmp_path / "a", []
    path.touch()
    path.chmod(0o640)
    mode = path.stat().st_mode
    monkeypatch.setattr(
        "os.fsync", lambda _: modes.extend(file.stat().st_mode for file in tmp_path.iterdir())
    )
    with atomic_write(path):
        pass
    assert [*modes, path.stat().st_mode] == [mode] * 3


def test_both_files_of_a_pair_are_inputs(tmp_path):
    tails, heads = tmp_path / "x_tail.txt", tmp_path / "x_HEAD.txt.gz"
    heads.touch()
    assert input_files(tails) == [tails, heads]
    assert input_files(tmp_path / "a.csv") == [tmp_path / "a.csv"]


def test_reading_touches_nothing_global(load, monkeypatch):
    text = "tail,head\n\"['a\\d', 'b\\\\']\",[1if]\n"
    with warnings.catch_warnings(record=True, action="always") as seen, monkeypatch.context() as patch:
        for module, name in ((warnings, "catch_warnings"), (csv, "field_size_limit"), (gc, "disable")):
            patch.delattr(module, name)
        found = load("a.csv", text)
    assert (found.vertices, seen) == (("a\\d", "b\\", "[1if]"), [])


def test_gzip_meets_its_limit_before_its_end(load):
    with pytest.raises(FormatError, match="limit of 200 times"):
        load("a.txt.gz", gzip.compress(b"1 2\n" * 2**20) * 100 + b"damaged")
