"""Outputs that are no plain files, messages that cannot be shown, and a signal during a write."""

import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import hypercut

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")

BLOCKS = ("0\n0\n0\n1\n", "1\n1\n1\n0\n")


def shell(line):
    command = f"{shlex.quote(sys.executable)} -m hypercut {line}"
    return subprocess.run(command, shell=True, capture_output=True, text=True)


@pytest.mark.parametrize(("redirection", "kept"), [(">>", "earlier\n"), (">", "")])
def test_a_partition_on_standard_output_stands_between_the_log_and_the_report(redirection, kept):
    Path("log").write_text("earlier\n")
    Path("link").symlink_to("/dev/stdout")
    assert shell(f"cut weighted.hgr --partition link {redirection} log").returncode == 0
    text = Path("log").read_text()
    assert text.startswith(tuple(kept + blocks for blocks in BLOCKS)) and "cut weight" in text


@pytest.mark.parametrize(
    "line",
    [
        "--partition log >> log",
        "--partition log 2>> log",
        "--save /dev/stdout >> log",
        "--partition /dev/stdout --json >> log",
        "--partition /dev/stdin < log",
    ],
)
def test_an_output_that_would_spoil_a_log_is_refused(line):
    Path("log").write_text("earlier\n")
    assert shell(f"cut weighted.hgr {line}").returncode == 2
    assert Path("log").read_text().split("hypercut: error")[0] == "earlier\n"


@pytest.mark.parametrize("folder", ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"])
def test_the_library_appends_to_a_descriptor(folder):
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        hypercut.write([{1, 2}], f"{folder}/{log.fileno()}", "hmetis")
    assert Path("log").read_text() == "earlier\n1 2\n1 2\n"


def test_a_named_pipe_is_written_if_it_has_a_reader(run):
    os.mkfifo("pipe")
    code, out, err = run("cut weighted.hgr --save pipe")
    assert code == 2 and "nothing reads" in err and "cut weight" in out
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        assert run("cut weighted.hgr --save pipe --partition /dev/null")[0] == 0
        Path("it.cut").write_bytes(reader.read())
    assert Path("pipe").is_fifo() and hypercut.verify("weighted.hgr", hypercut.load_cut("it.cut")) > 0


@pytest.mark.parametrize("redirection", ["2> /dev/full", "2>&-"])
def test_a_broken_standard_error_changes_nothing_else(redirection):
    done = shell(f"cut rings.csv --progress --json --save it.cut {redirection}")
    assert (done.returncode, json.loads(done.stdout)["value"], hypercut.load_cut("it.cut").value) == (0, 0, 0)
    done = shell(f"cut absent.csv --json {redirection}")
    assert (done.returncode, done.stdout) == (2, "")


def test_a_closed_standard_output_does_not_lose_the_files():
    assert shell("cut weighted.hgr --partition it.part >&-").returncode == 141
    assert Path("it.part").read_text() in BLOCKS


def test_sigterm_during_a_write_leaves_the_file_and_no_draft():
    before = set(os.listdir())
    code = """
import os, signal, hypercut
os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)
hypercut.write([{1, 2}], "new.hgr")
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == -signal.SIGTERM
    assert set(os.listdir()) - before == {"new.hgr"} and hypercut.read("new.hgr").num_edges == 1
