"""What released versions stored. These files must never be made again: they hold the formats in place."""

import copyreg
import io
import pickle
from pathlib import Path

import pytest

import hypercut
from hypercut._pickles import CLASSES, _reduced, class_named
from hypercut.base.records import Record

STORED = Path(__file__).parents[1] / "stored"


def stored_files(pattern):
    return pytest.mark.parametrize("stored", sorted(STORED.glob(pattern)), ids=lambda path: path.stem)


def assert_proves_its_bound(source, cut):
    assert cut.lower_bound > 0
    # A packing claims a little less than it proves, for the rounding in its flows.
    allowance = 3e-7 if cut.certificate.cases and cut.certificate.cases.packings else 1e-7
    allowance = 2e-6 if cut.certificate.cases and cut.certificate.cases.balls else allowance
    assert hypercut.verify(source, cut) == pytest.approx(cut.lower_bound, rel=allowance)


@stored_files("*.cut")
def test_a_saved_cut_still_verifies(stored):
    [source] = STORED.glob(f"{stored.stem}.json*")
    assert_proves_its_bound(source, hypercut.load_cut(stored))


@stored_files("*.parts")
def test_saved_parts_still_verify(stored):
    [source] = STORED.glob(f"{stored.stem}.json*")
    found = hypercut.load_partition(stored)
    assert 0 < found.lower_bound == pytest.approx(hypercut.verify(source, found), rel=1e-5)


def test_a_saved_cut_keeps_the_vertices_that_its_proof_ignores():
    assert len(hypercut.load_cut(STORED / "v1_ignored.cut").certificate.ignored) == 15


@stored_files("*_cut.pickle")
def test_a_pickled_cut_still_verifies(stored):
    assert_proves_its_bound(*pickle.loads(stored.read_bytes()))


@stored_files("*_others.pickle")
def test_other_pickled_results_still_open(stored):
    penalty, evaluation, digraph, flow = pickle.loads(stored.read_bytes())
    assert (penalty(2, 4), evaluation.sparsity, flow.value) == (2, 1 / 8, 1)
    assert isinstance(digraph, hypercut.Digraph)


def test_a_new_pickle_names_no_module_within_the_package():
    ring, modules, rounds = hypercut.generators.cycle(40), set(), []
    cut = hypercut.bisection(ring, progress=rounds.append)
    groups = hypercut.cluster(ring, 2), hypercut.profile(ring, balances=[0.1])
    others = hypercut.evaluate(ring, [0]), ring.to_digraph(), hypercut.max_flow(ring, [0], [3])

    class Watcher(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module)
            return super().find_class(module, name)

    values = [ring, cut, rounds[-1], *groups, *others]
    copies = Watcher(io.BytesIO(pickle.dumps(values))).load()
    assert {module for module in modules if module.startswith("hypercut")} == {"hypercut"}
    assert list(map(repr, copies)) == list(map(repr, values))


def test_the_table_of_pickled_classes_is_whole():
    listed = {class_named(name) for names in CLASSES.values() for name in names.split()}
    assert listed == {kind for kind, reducer in copyreg.dispatch_table.items() if reducer is _reduced}
    assert listed >= {kind for kind in Record.__subclasses__() if kind.__module__.startswith("hypercut.")}
