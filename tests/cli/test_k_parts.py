from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import hypercut


@pytest.fixture(autouse=True)
def cliques(files):
    hypercut.write(hypercut.as_hypergraph(nx.ring_of_cliques(4, 6)), "cliques.hgr")
    Path("cliques.fix").write_text("1\n" + "-1\n" * 23)


def test_parts_are_written_graded_and_verified(report):
    found = report("partition cliques.hgr -k 4 --fixed cliques.fix --partition parts --save saved")
    assert (found["value"], found["status"], found["part_weights"]) == (4, "optimal", [6] * 4)
    assert np.loadtxt("parts", int)[:6].tolist() == [1] * 6
    assert report("grade cliques.hgr parts --objective km1")["lower_bound"] == 4
    verified = report("verify cliques.hgr saved")
    assert (verified["verified"], verified["k"], verified["fixed_vertices"]) == (True, 4, 1)
    assert report("partition cliques.hgr -k 4 --initial parts --time-limit 1e-9")["value"] == 4


def test_graded_parts_that_break_a_limit_say_so_and_do_not_verify(run):
    np.savetxt("parts", np.arange(24) // 9)
    code, out, _ = run("grade cliques.hgr parts --save saved")
    assert code == 0 and "part 0 weighs 9, above its limit of 8" in out and "ratio" not in out
    assert run("verify cliques.hgr saved")[0] == 1


def test_a_bisection_takes_a_file_of_fixed_vertices(report):
    assert report("bisect cliques.hgr --fixed cliques.fix")["outside"] == [1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_weights_come_from_a_file_as_windows_saves_it(report, encoding):
    Path("weights").write_text("% cells\r\n" + "2\r\n" * 6 + "1\r\n" * 18 + "\r\n", encoding, newline="")
    found = report("partition cliques.hgr -k 4 --weights weights --shares 0.4,0.2,0.2,0.2")
    assert (found["part_weights"], found["value"]) == ([12, 6, 6, 6], 4)


@pytest.mark.parametrize(
    ("flags", "text", "message"),
    [
        ("--fixed", "4\n" + "-1\n" * 23, "line 1: the block is '4', but must be from -1 to 3"),
        ("--fixed", "0\n", "1 lines, but needs one for each of 24"),
        ("--weights", "1\n" * 23 + "-2\n", "line 24"),
        ("--partition given --fixed", "-1\n" * 24, "already uses that file"),
        ("--weights degre --fixed", "-1\n" * 24, "must be uniform, degree, file or a file"),
    ],
)
def test_a_bad_file_is_refused_by_its_line(run, flags, text, message):
    Path("given").write_text(text)
    code, _, error = run(f"partition cliques.hgr -k 4 {flags} given")
    assert code == 2 and message in error
