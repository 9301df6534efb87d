"""Fixed vertices, frames, and the words for a result."""

import inspect
import pickle
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import Hypergraph, generators
from hypercut.solving.progress import reporter
from truth import KINDS, all_sides, random_hypergraph, scores

PATH = Hypergraph.undirected({"ab": ["a", "b"], "bc": ["b", "c"], "cde": ["c", "d", "e"]}, [3, 2, 1])


@pytest.mark.parametrize("method", ["exact", "primal-dual"])
@pytest.mark.parametrize("seed", range(12))
def test_the_best_side_that_obeys_fixed_vertices_is_found(tmp_path, seed, method):
    rng = np.random.default_rng(seed)
    hypergraph, sides = random_hypergraph(rng, 10, KINDS[seed % 3]), all_sides(10)
    inside, outside = np.split(rng.permutation(10)[:3], [seed % 4])
    objective, balance = ("sparsity", "expansion")[seed % 2], (0, 0.4)[seed // 6]
    solve = hypercut.sparsest_cut if objective == "sparsity" else hypercut.expansion
    options = {"method": method, "balance": balance, "effort": 0.3}
    solve(hypergraph, "uniform", inside=inside, outside=outside, **options).save(tmp_path / "saved.cut")
    cut = hypercut.load_cut(tmp_path / "saved.cut")
    obeying = sides[sides[:, inside].all(axis=1) & ~sides[:, outside].any(axis=1)]
    best = scores(hypergraph, obeying, np.ones(10), objective, balance).min()
    assert (cut.inside, cut.outside) == (set(inside), set(outside))
    assert cut.inside <= cut.side and not cut.outside & cut.side
    assert cut.value == pytest.approx(best)
    assert cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9) <= best * (1 + 2e-9)
    assert method != "exact" or (cut.status, cut.bound_scope) == ("optimal", "fixed")


def test_a_bound_for_fixed_vertices_does_not_hold_without_them():
    cut = hypercut.sparsest_cut(PATH, inside="a", outside="b")
    assert "2 fixed" in repr(cut)
    with pytest.raises(hypercut.CertificateError, match="claims a bound"):
        hypercut.verify(PATH, replace(cut, fixed_outside=cut.fixed_outside[:0]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"inside": ["a", "b"], "outside": ["b", "c"]}, "contradict each other: both hold 'b'"),
        ({"outside": ["z"]}, "outside: 'z' is not one of the vertices"),
        ({"inside": list("abcde")}, "inside holds every vertex that has weight"),
        ({"outside": ["a", "b"], "weights": [1, 1, 0, 0, 0]}, r"outside holds every .* \('a', 'b'\)"),
        ({"inside": list("abcd"), "balance": 0.3}, "inside contradicts balance 0.3: it holds 0.8"),
    ],
)
def test_impossible_constraints_are_named(options, message):
    with pytest.raises(hypercut.InputError, match=message):
        hypercut.sparsest_cut(PATH, **options)


def test_the_warning_comes_only_with_a_cut_of_weight_0(recwarn):
    chain = Hypergraph.directed([("a", "b"), ("b", "c")])
    assert hypercut.sparsest_cut(chain, inside="a", outside="c").cut_weight == 1
    assert not recwarn
    with pytest.warns(hypercut.HypercutWarning, match="3 strong components"):
        assert hypercut.sparsest_cut(chain, inside="c", outside="a", penalty=2).cut_weight == 0


def test_a_loaded_cut_has_its_frames(tmp_path):
    hypercut.sparsest_cut(PATH, inside=["a", "c"]).save(tmp_path / "saved.cut")
    cut = hypercut.load_cut(tmp_path / "saved.cut")
    assert cut.to_frame().to_dict("list") == {
        "vertex": list("abcde"),
        "side": [True, True, True, False, False],
        "weight": [1] * 5,
    }
    edge = {"label": "cde", "weight": 1, "inside": ("c",), "outside": ("d", "e")}
    assert cut.edges_frame().to_dict("index") == {2: edge}
    with pytest.raises(hypercut.CertificateError, match="other labels"):
        hypercut.verify(PATH, replace(cut, boundary=replace(cut.boundary, labels=("ab",))))


@pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")
def test_frames_hold_odd_labels_and_no_edges(tmp_path):
    cut = hypercut.sparsest_cut(Hypergraph.undirected([[1, "NA"], [2, 3]]))
    assert (cut.to_frame().vertex.tolist(), len(cut.edges_frame())) == ([1, "NA", 2, 3], 0)
    hypercut.sparsest_cut(Hypergraph.undirected({1j: [(0, 0), (0, 1)]})).save(tmp_path / "saved.cut")
    cut = hypercut.load_cut(tmp_path / "saved.cut")
    assert (cut.to_frame().vertex.tolist(), cut.edges_frame().label.tolist()) == ([(0, 0), (0, 1)], ["1j"])


def test_a_version_1_cut_takes_its_edges_from_the_hypergraph():
    stored = Path(__file__).parents[1] / "stored" / "v1_directed.cut"
    cut = hypercut.load_cut(stored)
    with pytest.raises(hypercut.InputError, match="pass the hypergraph"):
        cut.edges_frame()
    with pytest.raises(hypercut.InputError, match="another hypergraph"):
        cut.edges_frame(generators.cycle(24))
    assert cut.edges_frame(stored.with_suffix(".json")).weight.sum() == cut.cut_weight


@pytest.mark.parametrize(
    ("ratio", "status", "words"),
    [
        (1.0171, "stalled", "proved within 1.8% of optimal>"),
        (1.005, "target_reached", "proved within 0.5% of optimal>"),
        (2.41, "time_limit", "proved within 2.5 times optimal when time ran out>"),
        (np.inf, "uncertified", "no bound proved>"),
    ],
)
def test_a_result_says_what_was_proved(ratio, status, words):
    cut = hypercut.sparsest_cut(generators.cycle(10))
    cut = replace(cut, lower_bound=cut.value / ratio, status=status)
    assert repr(cut).endswith(words)
    assert words[:-1] in cut._repr_html_()


def test_a_very_small_side_is_pointed_out():
    graph = nx.lollipop_graph(39, 1)
    cut = hypercut.sparsest_cut(graph, certify=False)
    assert all(
        "only 2.5% of the weight" in text and "profile" in text for text in (repr(cut), cut._repr_html_())
    )
    assert "only" not in repr(hypercut.sparsest_cut(graph, balance=0.3, certify=False))


@pytest.mark.parametrize("name", ["sparsest_cut", "expansion", "evaluate", "verify", "load_cut", "Cut"])
def test_signatures_hide_numpys_types(name):
    assert "numpy" not in str(inspect.signature(getattr(hypercut, name)))


TWINS = Hypergraph.directed(
    {"idle": ("a", "b"), "busy": ("a", "b"), "back": ("b", "a"), "off": ("a", ["a", "b"])}, [0, 1, 9, -0.0]
)


def test_the_frame_shows_ends_and_merged_labels_after_saving_too(tmp_path):
    simple = TWINS.simplified()
    found = hypercut.sparsest_cut(simple)
    found.save(tmp_path / "saved.cut")
    for cut in (found, hypercut.load_cut(tmp_path / "saved.cut"), pickle.loads(pickle.dumps(found))):
        assert cut.edges_frame(ends=True)[["label", "tail", "head", "merged"]].values.tolist() == [
            ["idle", ("a",), ("b",), ("busy", "idle")],
            ["off", ("a",), ("a", "b"), ("off",)],
        ]
        assert hypercut.verify(simple, cut) == 1
    assert list(hypercut.sparsest_cut(TWINS).edges_frame()) == ["label", "weight", "inside", "outside"]


def test_what_a_cut_says_of_its_edges_is_verified(tmp_path):
    simple = TWINS.simplified()
    cut = hypercut.sparsest_cut(simple)
    merged = cut.boundary.merged
    for change in (
        {"merged": replace(merged, labels=merged.labels[::-1])},
        {"merged": replace(merged, weights=merged.weights[::-1])},
        {"merged": replace(merged, starts=merged.starts[:-1])},
        {"undirected": True},
    ):
        with pytest.raises(hypercut.CertificateError):
            hypercut.verify(simple, replace(cut, boundary=replace(cut.boundary, **change)))
    hypercut.write(simple, tmp_path / "simple.json")
    assert hypercut.verify(tmp_path / "simple.json", cut) == 1


def test_edges_of_weight_0_are_counted_and_arcs_are_named_by_their_ends():
    cut = hypercut.sparsest_cut(TWINS)
    assert "3, of weight 1: busy; 2 of weight 0<" in cut._repr_html_()
    assert "-0" not in cut.edges_frame().to_string()
    fan = Hypergraph.directed([("a", "b"), ("a", "c"), ("a", list("bcdef"))], [1, 2, 3])
    scores = hypercut.evaluate(fan, "a")
    assert scores.boundary.in_words(fan.vertices, 2) == "a → b, c, d +2; a → c; 1 more"


def test_an_undirected_cut_speaks_of_its_lighter_side():
    cut = hypercut.sparsest_cut(PATH, inside="a")
    free = replace(cut, fixed_inside=cut.fixed_inside[:0])
    assert repr(free).startswith("<Cut: 2 of 5 vertices outside the side, ")
    assert "40.0% of the weight" in free._repr_html_() and "&#x27;a&#x27;" not in free._repr_html_()
    assert repr(replace(free, mask=~free.mask)).startswith("<Cut: 2 of 5 vertices, ")
    directed = replace(free, boundary=replace(free.boundary, undirected=False))
    for one_sided in (cut, directed, replace(free, max_share=0.7)):
        assert repr(one_sided).startswith("<Cut: 3 of 5 vertices, ")


def test_a_cut_without_a_proof_prints_no_bound():
    cut = hypercut.local_cut(nx.ring_of_cliques(9, 4), [0])
    assert repr(cut).endswith(f"expansion {cut.value:.6g}, no bound sought>")
    assert "ratio" not in cut._repr_html_()


def test_a_bisection_prints_its_cut_weight():
    limits = {"objective": "cut_weight", "imbalance": 0.03, "value": 1.0, "lower_bound": 1.0}
    cut = replace(hypercut.sparsest_cut(nx.path_graph(4)), **limits)
    assert repr(cut) == "<Cut: 2 of 4 vertices, cut weight 1, lower bound 1, ratio 1, optimal>"
    assert "imbalance" in cut._repr_html_()


def test_the_bar_starts_its_clock_at_0(capsys):
    with reporter(True):
        assert capsys.readouterr().err.endswith("[round 0, 00:00]")


def test_evaluate_gives_a_cut_its_own_weights_and_penalty():
    cut = hypercut.expansion(PATH)
    assert hypercut.evaluate(PATH, cut).expansion == cut.value != hypercut.evaluate(PATH, cut.side).expansion
    assert hypercut.evaluate(PATH, cut, "uniform").expansion == hypercut.evaluate(PATH, cut.side).expansion
    crowd = hypercut.Hypergraph.undirected([range(8), (0, 1), (6, 7)])
    cut = hypercut.sparsest_cut(crowd, penalty=3, balance=0.5)
    assert hypercut.evaluate(crowd, cut).cut_weight == cut.cut_weight == 3
    part = PATH.subgraph(list("bcd")).simplified()
    cut = hypercut.sparsest_cut(part)
    assert hypercut.evaluate(PATH, cut).sparsity == hypercut.evaluate(PATH, cut.side).sparsity
    with pytest.raises(hypercut.InputError, match="leave out some of these vertices"):
        hypercut.evaluate(PATH, hypercut.expansion(part))


def test_scores_and_flows_have_the_frame_of_their_cut():
    cut = hypercut.sparsest_cut(PATH, inside="a", penalty=2)
    scores, flow = hypercut.evaluate(PATH, cut, penalty=2), hypercut.max_flow(PATH, "a", ["d", "e"])
    assert scores.edges_frame(ends=True).equals(cut.edges_frame(ends=True))
    assert flow.edges_frame(ends=True).equals(cut.edges_frame(ends=True).drop(columns="cost"))
    for result in (scores, flow):
        del vars(result)["boundary"]
        with pytest.raises(hypercut.InputError, match="stored without a copy"):
            pickle.loads(pickle.dumps(result)).edges_frame()


def test_each_kind_of_round_has_a_phase_whose_time_is_saved(tmp_path):
    hypergraph = hypercut.as_hypergraph(nx.random_regular_graph(3, 400, seed=0))
    for result, load in (
        (hypercut.sparsest_cut(hypergraph, balance=0.4, threads=1, effort=0.3), hypercut.load_cut),
        (hypercut.partition(hypergraph, 4, threads=1, effort=0.1), hypercut.load_partition),
    ):
        phases = result.diagnostics.phases
        assert set(result.diagnostics.oracle_case) <= set(phases)
        assert 0 < sum(phases.values()) <= result.diagnostics.total_seconds
        result.save(tmp_path / "result")
        assert load(tmp_path / "result").diagnostics.phases == phases
