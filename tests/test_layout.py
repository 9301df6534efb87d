"""The folders import one way, in Python and in Rust."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hypercut

#: Each may import only from those before it.
ORDER = "_core _pickles errors base hypergraph generators io problem results verification "
ORDER += "solving clustering partitioning plot cli"
PACKAGE = Path(hypercut.__file__).parent
CORE = Path(__file__).parents[1] / "src"


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("*/**/*.py")), ids=lambda path: path.stem)
def test_a_folder_imports_only_from_earlier_ones(path):
    parts, order = path.relative_to(PACKAGE).parts, ORDER.split()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == len(parts):
            for name in [node.module] if node.module else [alias.name for alias in node.names]:
                assert order.index(name.split(".")[0]) <= order.index(parts[0]), name


@pytest.mark.parametrize(
    "path", sorted(CORE.glob("*/**/*.rs")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_a_folder_of_the_core_imports_only_from_the_groups_above_it(path):
    groups = [
        re.findall(r"^mod (\w+);", group, re.M)
        for group in (CORE / "lib.rs").read_text("utf-8").split("\n\n")
    ]
    rank = {name: position for position, group in enumerate(groups) for name in group}
    own, *inner = path.relative_to(CORE).with_suffix("").parts
    text = path.read_text("utf-8")
    # These spellings would hide an import from the pattern below.
    assert "crate::{" not in text and "super::super" not in text
    assert inner != ["mod"] or not re.search("^use super::", text, re.M)
    assert [
        name for name in re.findall(r"crate::(\w+)", text) if name != own and rank[name] >= rank[own]
    ] == []


def test_importing_the_package_imports_nothing_heavy():
    code = "import sys, hypercut; assert hypercut.__version__ and not {'numpy', 'scipy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
