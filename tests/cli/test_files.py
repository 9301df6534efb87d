"""The command reads as it is told, loses nothing, and repeats the user's text as typed."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import hypercut
from hypercut.cli import commands, main

pytestmark = pytest.mark.filterwarnings("always::hypercut.HypercutWarning")


def test_a_table_is_read_by_its_own_columns(report):
    Path("mail.csv").write_text('sender,reader,subject\n"2,3-x",# b,out\n# b,"2,3-x",back\n')
    flags = "--tail sender --head reader --label subject --separators ; --no-comments"
    found = report(f"cut mail.csv {flags} --inside 2,3-x")
    assert (found["vertices"], found["side"], found["cut_edges"]) == (2, ["2,3-x"], ["out"])


@pytest.mark.parametrize(
    ("content", "flags", "advice"),
    [
        ('tail,head\n"Acme, Inc.",b\n', "", "--separators ',' or --separators ';', or --separators ''"),
        ("tail,head,top gear\na,b,5\n", "", "give --weight 'top gear' to choose, or --unweighted"),
        ("tail,head\né,b\n", "--encoding ascii", "--encoding names the right one"),
        ("ann bo\n#rust ann\n", "--directed", "--no-comments"),
        ("sender,reader\na,b\n", "--format table", "--tail and --head"),
    ],
)
def test_advice_names_flags(run, content, flags, advice):
    Path("it.txt").write_text(content, "utf-8")
    assert advice in run(f"info it.txt {flags}")[2]


@pytest.mark.parametrize(
    "path", ["./time_limit/it.hgr", "time_limit", "my directed=True file", "~/weight=/x"]
)
def test_a_path_is_repeated_as_typed(capsys, path):
    assert main(["info", path]) == 2
    assert f"cannot read {path}: " in capsys.readouterr().err


def test_a_label_is_not_taken_for_an_argument(run):
    Path("it.csv").write_text("tail,head\na time_limit b,c\n")
    assert "'a time_limit b'" in run("local it.csv q")[2]


def test_control_characters_are_escaped(capsys):
    hypercut.write(
        hypercut.Hypergraph.directed({"e\x1b[2J\n": ("a\x07", "b"), "f": ("b", "a\x07")}), "it.json"
    )
    assert main(["cut", "it.json", "--outside", "b"]) == 0
    assert main(["cut", "it.json", "--initial", "new\nline\x1b"]) == main(["demo", "\x1b"]) == 2
    out, err = capsys.readouterr()
    assert r"e\x1b[2J\n" in out and r"new\nline\x1b" in err
    assert (out + err).replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("cut x_tail.txt --partition x_head.txt", "already uses"),
        ("bisect x_tail.txt --initial it.part --save ./it.part", "already uses"),
        ("local x_tail.txt 1 --save new --partition new", "already uses"),
        ("convert x_head.txt x_tail.txt --to hif", "already uses"),
        ("cluster x_tail.txt --partition locked", "write-protected"),
        ("cut x_tail.txt --save .", "not a regular file"),
    ],
)
def test_a_harmful_output_is_refused_before_any_work(run, monkeypatch, line, cause):
    contents = {
        "x_tail.txt": "1,2\n2\n3\n",
        "x_head.txt": "3\n1\n1,2\n",
        "it.part": "0\n1\n1\n",
        "locked": "x",
    }
    for name, text in contents.items():
        Path(name).write_text(text)
    Path("locked").chmod(0o444)
    monkeypatch.setattr(commands, "read_source", lambda _: pytest.fail("the work began"))
    code, out, err = run(line)
    assert (code, out) == (2, "") and cause in err
    assert {name: Path(name).read_text() for name in contents} == contents


@pytest.mark.parametrize(("error", "expected"), [(hypercut.FileError("disk full"), 2), (MemoryError(), 4)])
def test_the_result_is_printed_when_the_save_fails(run, monkeypatch, error, expected):
    def save(*_):
        raise error

    monkeypatch.setattr(hypercut.Cut, "save", save)
    code, out, err = run("cut weighted.hgr --save it.cut --partition it.part --json")
    assert code == expected and json.loads(out)["cut_weight"] == 1 and str(error) in err
    assert Path("it.part").exists() or isinstance(error, MemoryError)


def test_python_says_how_to_verify_a_cut_of_the_component(report):
    report("cut rings.csv --largest-component --save it.cut")
    whole, cut = hypercut.read("rings.csv"), hypercut.load_cut("it.cut")
    with pytest.raises(hypercut.CertificateError, match=r"--largest-component.*largest_strong_component\(\)"):
        hypercut.verify(whole, cut)
    assert hypercut.verify(whole.largest_strong_component(), cut) > 0


@pytest.mark.parametrize("flag", ["--version", "--help"])
def test_version_and_help_import_nothing_heavy(flag):
    line = [sys.executable, "-X", "importtime", "-m", "hypercut", flag]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    assert "hypercut" in done.stdout and "numpy" not in done.stderr and "scipy" not in done.stderr
