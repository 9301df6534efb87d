"""Fuzz `load_cut` and `verify` together, with enumeration as the judge. It needs atheris.

    python fuzz/saved_cuts.py -max_total_time=900

An input chooses an honest cut and alters some of its fields. It may then save it, and damage the file.
Loading may raise only `FormatError`, and verifying only `CertificateError`. What verifies must be true.
"""

import sys
import tempfile
import warnings
import zipfile
from functools import partial
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
with atheris.instrument_imports(include=["hypercut"]):
    import hypercut
from alterations import altered, honest_cuts, judge, leaves, with_worst_side


def damaged(content: bytes, source: atheris.FuzzedDataProvider) -> bytes:
    patch = source.ConsumeBytes(source.ConsumeIntInRange(1, 4))
    at = source.ConsumeIntInRange(0, len(content) - 1)
    return content[:at] + patch + content[at + len(patch) :]


def damage_a_member(path: Path, source: atheris.FuzzedDataProvider) -> None:
    """Damage beneath the checksums, where it reaches the record and the arrays."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = "record.npy" if source.ConsumeBool() else source.PickValueInList(list(members))
    members[name] = damaged(members[name], source)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def try_input(path: Path, data: bytes) -> None:
    source = atheris.FuzzedDataProvider(data)

    def choose(items):
        return items[source.ConsumeIntInRange(0, len(items) - 1)]

    hypergraph, cut = choose(honest_cuts())
    route = choose(("memory", "memory", "memory", "file", "member", "bytes"))
    for _ in range(choose((1, 2, 3, 0))):
        cut = altered(cut, choose(list(leaves(cut, choose))), choose)
    if source.ConsumeBool():
        cut = with_worst_side(hypergraph, cut)
    if route != "memory":
        try:
            cut.save(path)
        except (AttributeError, TypeError, ValueError):
            return  # Not every hand-built cut can be written.
        if route == "member":
            damage_a_member(path, source)
        elif route == "bytes":
            path.write_bytes(damaged(path.read_bytes(), source))
        try:
            cut = hypercut.load_cut(path)
        except hypercut.FormatError:
            return
        repr(cut), cut._repr_html_()
    judge(hypergraph, cut)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        atheris.Setup(
            [*sys.argv, "-len_control=0", "-max_len=64"], partial(try_input, Path(folder) / "fuzzed.cut")
        )
        atheris.Fuzz()
