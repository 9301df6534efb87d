"""No line is dropped and no name is split in silence."""

import csv

import pandas as pd
import pytest

from contents import edges
from hypercut import FormatError, Hypergraph, InputError, as_hypergraph, read, write

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")


@pytest.mark.parametrize(
    "name", ["2,3-bisphosphoglycerate", "N,N-dimethylglycine", "PI(4,5)P2", "b c d", "sp|b|x"]
)
def test_a_name_that_is_no_list_stays_whole(load, name):
    assert load("a.csv", f'tail,head\nb,c\n"{name}",b\n').vertices == ("b", "c", name)


@pytest.mark.parametrize(
    "name", ["Smith, John", "b, Inc.", "PC(16:0;O)", "b c", "b + x", "b|c", "1 2", "[b, c]"]
)
def test_what_may_be_a_name_or_a_list_is_refused(load, name):
    text = f'tail,head\nb,c\n"{name}",b\n'
    with pytest.raises(FormatError, match=r"line 3: .*separators="):
        load("a.csv", text)
    assert load("a.csv", text, separators="").vertices == ("b", "c", name)
    frame = pd.DataFrame({"tail": ["b", name], "head": ["c", "b"]})
    with pytest.raises(InputError, match=r"row 1: .*separators="):
        as_hypergraph(frame)
    assert as_hypergraph(frame, separators="/").vertices == ("b", "c", name)


@pytest.mark.parametrize(
    ("rows", "labels"),
    [
        ('"a b, c",d\nc,"x,y"\n"c, d",x', ("a b", "c", "d", "x", "y")),
        ('"Wu, Xi; Li, Bo","Ng, Al"', ("Wu, Xi", "Li, Bo", "Ng, Al")),
        ('a;b,c\n"a,c",b', ("a", "b", "c")),
    ],
)
def test_the_table_shows_what_parts_its_members(load, rows, labels):
    assert load("a.csv", f"tail,head\n{rows}\n").vertices == labels


@pytest.mark.parametrize("name", ["a b", "a + b", "a|b"])
def test_a_written_label_that_is_made_of_others_stays_whole(tmp_path, name):
    write(Hypergraph.directed([(name, "a"), ("a", "b")]), tmp_path / "a.csv")
    assert read(tmp_path / "a.csv").vertices == (name, "a", "b")


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Part #2\tPart #3\nPart #3\tbolt\n", ("Part #2", "Part #3", "bolt")),
        ("Part #2,#rust\nbolt,Part #2 # note\n", ("Part #2", "#rust", "bolt")),
        ('"Part # 2" bolt\n"#rust" bolt\n', ("Part # 2", "bolt", "#rust")),
        ("2,3-BPG PEP\nPEP 2,3-BPG\n", ("2,3-BPG", "PEP")),
        ('"a ""b""",c\n', ('a "b"', "c")),
        ('tail,head\n"# a","b # c"\n', ("# a", "b # c")),
        ("#source target\na b\n", ("a", "b")),
        ("#my friends\na b\n#a b\nb a #again\n", ("a", "b")),
        ("source,target\na,Shop # 12\nShop # 12,a\n", ("a", "Shop # 12")),
        ("source,target\n% Fat,a\na,% Fat\n# a,b\n", ("% Fat", "a")),
        ("source,target\na,b # first\nb,a\n# well, then\n", ("a", "b")),
        ("source,target\n#rust,a\n#go,a\n", ("#rust", "#go", "a")),
        ("source,target\n1,2\n#2,9\n2,1\n", range(1, 3)),
    ],
)
def test_marks_within_labels(load, text, labels):
    assert load("a.txt", text, directed=True).vertices == labels


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a b\n#rust a\n", 2),
        ("#rust a\na b\n", 1),
        ("tail,head\na,b\n#b,a\n", 3),
        ("tail,head\na,b\nb,Shop # 2\n", 3),
        ("a,b\nb,Shop # 2\n", 2),
        ("tail,head\na,b\n% fat,a\n", 3),
        ("a,b\nsize # 2,a\n", 2),
    ],
)
def test_a_comment_that_may_be_an_edge(load, text, line):
    with pytest.raises(FormatError, match=f"line {line}: .*comments=False"):
        load("a.txt", text, format=None if "tail" in text else "members")
    assert load("a.txt", text, directed=True, comments=False).num_edges == 2


def test_the_other_file_of_a_pair_is_questioned_too(load, tmp_path):
    (tmp_path / "x_head.txt").write_text("b #c\n")
    with pytest.raises(FormatError, match=r"in x_head\.txt, line 1"):
        load("x_tail.txt", "a\n")
    assert edges(load("x_tail.txt", "a\n", comments=False)) == [({"a"}, {"b", "#c"}, 1)]


@pytest.mark.parametrize("label", ["x;=1+1", "x; @a", "x,-1", "x;'=1", 'x;"=1"', "x;'y"])
@pytest.mark.parametrize("name", ["a.csv", "a.tsv"])
def test_no_delimiter_starts_a_formula(tmp_path, name, label):
    write(Hypergraph.directed({label: ("a", "b")}), tmp_path / name)
    for delimiter in ",;\t":
        rows = csv.reader((tmp_path / name).read_text().splitlines(), delimiter=delimiter)
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)
    assert read(tmp_path / name).edge_labels == (label,)


@pytest.mark.parametrize("pair", [("to", "tal"), ("*Vertices 2", "b"), ("nodedef>", "b")])
def test_a_written_table_is_not_taken_for_something_else(tmp_path, pair):
    write(Hypergraph.directed([pair]), tmp_path / "a.csv")
    assert read(tmp_path / "a.csv").vertices == pair


def test_messages_show_text_as_typed_without_control_characters(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FileNotFoundError, match=r"read \./é\\x1b\[2J\.csv"):
        read("./é\x1b[2J.csv")
    (tmp_path / "a.hgr").write_text("1 2\n1 \x9b\n", "utf-8")
    with pytest.raises(FormatError, match=r"^\./a\.hgr: line 2: .*\\x9b"):
        read("./a.hgr")
