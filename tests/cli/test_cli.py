import dataclasses
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import hypercut
from hypercut import Hypergraph, generators

COMMAND = [sys.executable, "-m", "hypercut"]

pytestmark = pytest.mark.filterwarnings("always::hypercut.HypercutWarning")


def test_demo_finds_and_verifies_a_cut_as_good_as_the_planted_one(run, report):
    found = report("demo")
    assert found["verified"] and found["directed"] and found["version"] == 1
    assert 0 < found["lower_bound"] <= found["value"] <= found["planted_value"] * (1 + 1e-9)
    code, out, err = run("demo")
    assert (code, err) == (0, "")
    assert all(f"\n{row} " in out for row in ("value", "lower bound", "ratio"))


@pytest.mark.parametrize(
    ("flags", "solve", "options"),
    [
        ("", hypercut.sparsest_cut, {}),
        ("--objective expansion --seed 3 --threads 1", hypercut.expansion, {"seed": 3}),
        ("--weights degree --balance 0.4", hypercut.sparsest_cut, {"weights": "degree", "balance": 0.4}),
        ("--no-certify --effort 0.5", hypercut.sparsest_cut, {"certify": False, "effort": 0.5}),
        ("--method primal-dual --target-ratio 3", hypercut.sparsest_cut, {"target_ratio": 3}),
    ],
)
def test_cut_gives_the_librarys_result(report, flags, solve, options):
    found, expected = report(f"cut planted.json {flags}"), solve("planted.json", **options)
    assert set(found["side"]) == expected.side
    for name in ("objective", "balance", "cut_weight", "value", "lower_bound", "status"):
        assert found[name] == getattr(expected, name)


def test_a_time_limit_still_gives_a_cut(report):
    found = report("cut planted.json --time-limit 1e-9")
    assert found["status"] == "time_limit" and 0 < found["side_size"] < 40


def test_the_files_vertex_weights_are_the_default_for_sparsity_only(report):
    flags = "", "--weights uniform", "--objective expansion", "--objective expansion --weights file"
    used = [report(f"cut weighted.hgr {flag}")["weights"] for flag in flags]
    assert used == ["file", "uniform", "degree", "file"]


def test_an_infinite_ratio_is_null_in_json(report):
    cut = hypercut.sparsest_cut("planted.json", certify=False)
    dataclasses.replace(cut, lower_bound=0.0, status="uncertified").save("loose.cut")
    assert report("verify planted.json loose.cut")["ratio"] is None


def test_a_zero_cut_warns_in_one_line_that_names_the_flag(run):
    code, out, err = run("cut rings.csv --json")
    assert code == 0 and json.loads(out)["value"] == 0
    assert err.startswith("hypercut: warning:") and err.count("\n") == 1 and "--largest-component" in err


def test_a_partition_of_the_component_has_a_line_for_every_vertex_of_the_file(report):
    found = report("cut rings.csv --largest-component --partition rings.part")
    assert (found["scope"], found["side"], found["cut_edges"]) == ("largest_component", ["a", "b", "c"], [6])
    assert Path("rings.part").read_text() == "-1\n0\n0\n0\n1\n1\n"
    assert report("cut rings.csv --largest-component --initial rings.part") == found


@pytest.mark.parametrize("block", [0, 1])
def test_either_block_of_an_initial_partition_may_be_the_side(report, block):
    hypergraph, communities = generators.planted(200, direction_only=True)
    hypercut.write(hypergraph, "hidden.json")
    Path("start.part").write_text("".join(f"{community ^ block}\n" for community in communities))
    found = report("cut hidden.json --initial start.part --time-limit 1e-9")
    assert found["value"] <= hypercut.evaluate(hypergraph, communities == 1).sparsity * (1 + 1e-9)


@pytest.mark.parametrize(
    ("file", "flags", "scope"),
    [
        ("planted.json", "--objective expansion", "whole"),
        ("rings.csv", "", "whole"),
        ("rings.csv", "--largest-component", "largest_component"),
        ("dead_end.json", "--largest-component", "largest_component"),
    ],
)
def test_a_saved_result_verifies(report, file, flags, scope):
    # Its component keeps every vertex but loses an edge, which renumbers the others.
    hypercut.write(Hypergraph.directed([(0, []), (0, 1), (1, 0)]), "dead_end.json")
    found, checked = report(f"cut {file} {flags} --save it.cut"), report(f"verify {file} it.cut")
    assert checked["verified"] and checked["scope"] == scope
    assert all(checked[name] == found[name] for name in checked.keys() & found.keys())


def test_a_false_result_exits_with_1(run):
    cut = hypercut.sparsest_cut("planted.json")
    dataclasses.replace(cut, lower_bound=2 * cut.value).save("false.cut")
    for file, cause in (("planted.json", "claims a bound"), ("rings.csv", "other vertices")):
        code, out, err = run(f"verify {file} false.cut")
        assert (code, out) == (1, "") and cause in err


def test_verify_says_when_the_weights_are_the_results_own(report):
    hypercut.sparsest_cut("weighted.hgr", [1, 2, 3, 4]).save("own.cut")
    assert report("verify weighted.hgr own.cut")["weights"] == "custom"


def test_info_counts(report):
    assert report("info rings.csv") == {
        "version": 1,
        "scope": "whole",
        "simplified": False,
        "vertices": 6,
        "edges": 8,
        "directed": True,
        "pins": 16,
        "widest_edge": 2,
        "total_edge_weight": 50,
        "infinite_edges": 0,
        "has_vertex_weights": False,
        "strong_components": 2,
        "largest_component_size": 5,
    }
    assert [report(f"info pairs.edges --{way}")["directed"] for way in ("directed", "undirected")] == [
        True,
        False,
    ]
    hypercut.write(Hypergraph.directed([]), "empty.json")
    assert report("info empty.json")["strong_components"] == 0


def test_convert_writes_what_was_read(report):
    report("convert rings.csv core.txt --largest-component --to hif")
    core, expected = hypercut.read("core.txt", "hif"), hypercut.read("rings.csv").largest_strong_component()
    assert list(map(core.edge, range(7))) == list(map(expected.edge, range(7)))
    assert report("info core.txt --format hif")["vertices"] == 5


@pytest.mark.parametrize(
    ("line", "expected", "cause"),
    [
        ("", 2, "COMMAND"),
        ("cut planted.json --bal 0.3", 2, "--bal"),
        ("cut planted.json --seed x", 2, "--seed"),
        ("cut planted.json --time-limit 0", 2, "--time-limit"),
        ("cut planted.json --balance 0.7", 2, "balance"),
        ("cut planted.json --weights file", 2, "no vertex weights"),
        ("cut missing.json", 2, "missing.json"),
        ("cut pairs.edges", 2, "--directed or --undirected"),
        ("cut planted.json --save nowhere/it.cut", 2, "folder does not exist"),
        ("cut planted.json --partition planted.json", 2, "already uses"),
        ("cut planted.json --initial pairs.edges", 2, "3 lines"),
        ("cut pairs.edges --directed --initial pairs.edges", 2, "line 1"),
        ("cut planted.json --initial missing.part", 2, "missing.part"),
        ("cut pairs.edges --directed --balance 0.5", 3, "balance"),
        ("verify planted.json rings.csv", 2, "rings.csv"),
        ("convert rings.csv rings.hgr", 2, "direction"),
        ("convert rings.csv rings.xyz", 2, "--to"),
    ],
)
def test_an_error_is_one_line_and_an_exit_code(run, line, expected, cause):
    code, out, err = run(line)
    assert (code, out) == (expected, "")
    assert err.startswith("hypercut: error: ") and err.count("\n") == 1 and cause in err


def test_progress_goes_to_standard_error(run):
    _, out, err = run("cut planted.json --progress --json")
    assert "round" in err and json.loads(out)["value"] > 0


@pytest.mark.parametrize(
    "command",
    [
        "cut",
        "bisect",
        "bottlenecks",
        "cluster",
        "profile",
        "local",
        "evaluate",
        "info",
        "verify",
        "convert",
        "demo",
    ],
)
def test_the_manual_names_every_flag(run, command):
    code, out, _ = run(f"{command} --help")
    manual = (Path(__file__).parents[2] / "docs" / "cli.md").read_text("utf-8")
    flags = {word.strip("[],'") for word in out.split() if word.lstrip("[").startswith("--")}
    assert code == 0 and "--json" in flags
    assert [flag for flag in flags if f"`{flag}" not in manual] == []


def test_labels_that_the_terminal_cannot_show_are_escaped():
    Path("accents.csv").write_text("tail,head\né,ü\nü,é\n", "utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "cut", "accents.csv"], capture_output=True, env=environment)
    assert done.returncode == 0 and b"\\x" in done.stdout


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "info", "rings.csv"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c_ends_a_solve_without_a_traceback():
    hypercut.write(generators.planted(1500)[0], "slow.json")
    with subprocess.Popen(
        [*COMMAND, "cut", "slow.json", "--method", "chan-sun", "--threads", "1", "--progress"],
        stderr=subprocess.PIPE,
        # A shell starts background jobs with the signal ignored, which the child would inherit.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stderr.read(1)  # The bar shows that the solve has begun.
        process.send_signal(signal.SIGINT)
        err = process.stderr.read()
    assert process.returncode == 130 and b"interrupted" in err and b"Traceback" not in err


def test_cluster_prints_and_writes_the_clusters(run, report):
    found = report("cluster rings.csv -k 2 --largest-component --partition blocks")
    assert [row["members"] for row in found["clusters"]] == [["a", "b", "c"], ["x", "y"]]
    assert (found["version"], found["cuts"][0]["cut_weight"]) == (1, 1)
    assert Path("blocks").read_text().split() == ["-1", "0", "0", "0", "1", "1"]
    assert "1        2     0.075      'x', 'y'" in run("cluster rings.csv -k 2")[1]
    assert report("cluster rings.csv -k 1")["cuts"] == [] and run("cluster rings.csv -k 1")[0] == 0


def test_profile_prints_a_row_for_each_balance(run, report):
    cuts = hypercut.profile(hypercut.read("planted.json"), balances=[0, 0.3], certify=False)
    found = report("profile planted.json --balances 0,0.3 --no-certify")["cuts"]
    assert [(row["balance"], row["value"]) for row in found] == [(cut.balance, cut.value) for cut in cuts]
    table = run("profile rings.csv --balances 0,0.3")[1].splitlines()[-3:]
    assert [line.split()[0] for line in table] == ["balance", "none", "0.3"]


def test_local_finds_a_group_that_verifies(report):
    assert report("local rings.csv x --save local.cut")["side"] == ["x", "y"]
    assert report("verify rings.csv local.cut")["inside"] == ["x"]


def test_fixed_vertices_and_the_penalty_are_obeyed_and_shown_by_verify(report):
    found = report("cut weighted.hgr --inside 1,4 --outside 2 3 --penalty 0.5 --save fixed.cut")
    assert (found["side"], found["cut_weight"]) == ([1, 4], 1)
    checked = report("verify weighted.hgr fixed.cut")
    assert (checked["inside"], checked["outside"], checked["penalty"]) == ([1, 4], [2, 3], 0.5)


def test_the_edge_weights_can_be_named_or_dropped(run, report):
    Path("trips.csv").write_text("tail,head,rides\na,b,5\nb,a,2\n")
    assert "--weight" in run("info trips.csv")[2]
    assert report("info trips.csv --weight rides")["total_edge_weight"] == 7
    assert report("info rings.csv --unweighted")["total_edge_weight"] == 8


def test_the_text_says_what_was_proved_and_points_past_a_small_side(run, report):
    hypercut.write(generators.random(80, 600), "dense.json")
    assert "proved within" in run("cut dense.json --balance 0.4 --target-ratio 100")[1]
    hypercut.write(
        Hypergraph.undirected([*([v, v + 1] for v in range(30)), [30, 31]], [99] * 30 + [1]), "tip.json"
    )
    assert "--balance or 'hypercut profile'" in run("cut tip.json")[1]


def test_an_endless_effort_needs_a_time_limit(run):
    code, _, error = run("cut planted.json --effort inf")
    assert code == 2 and "--time-limit" in error
    assert run("cut planted.json --effort inf --time-limit 0.2")[0] == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("local rings.csv q", "'q' is not one of the vertices"),
        ("local rings.csv source --largest-component", "outside the largest strong component"),
        ("cut weighted.hgr --inside 0", "'0' is not one of the vertices"),
        ("profile rings.csv --balances half", "not a list of numbers"),
        ("cluster rings.csv -k 0", "k is 0"),
        ("local rings.csv x --threads 0", "threads"),
        ("info rings.csv --weight weight --unweighted", "not allowed"),
    ],
)
def test_a_bad_request_for_groups_is_refused(run, line, message):
    code, out, error = run(line)
    assert (code, out) == (2, "") and message in error
