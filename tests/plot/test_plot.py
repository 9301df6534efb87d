import collections
import dataclasses
import io
import re
import subprocess
import sys
from pathlib import Path

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import same_color
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

import hypercut
from hypercut import Hypergraph, generators, plot
from hypercut.plot.canvas import CUT

# Older matplotlib calls what pyparsing has since deprecated.
pytestmark = pytest.mark.filterwarnings(
    "error", "ignore::hypercut.HypercutWarning", "ignore:'.*deprecated.* use '"
)

CASES = {
    "two vertices": (nx.path_graph(2), {}),
    "enumerated": (generators.planted(12)[0], {}),
    "directed": (generators.planted(50, crossing=0.05)[0], {}),
    "balanced": (nx.karate_club_graph(), {"balance": 0.4}),
    "uncertified": (generators.planted(50)[0], {"certify": False}),
    "the paper's method": (generators.barbell(4), {"method": "chan-sun"}),
    "wide edges": (Hypergraph.undirected([range(15), range(10, 30)]), {}),
    "a penalty": (generators.planted(40)[0], {"penalty": 2, "effort": 0.2}),
    "fixed vertices": (generators.planted(40)[0], {"inside": [0, 1], "outside": [2], "effort": 0.2}),
    "zero cut": (Hypergraph.directed([(0, [1, 2]), (1, 0), (3, 3), (2, [])]), {}),
    "no edges": (Hypergraph.directed([], vertices=range(3)), {}),
    "weightless vertices": (generators.cycle(6), {"weights": [0, 0, 1, 1, 1, 0]}),
}


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def pyplot():
    matplotlib.use("agg")
    from matplotlib import pyplot

    yield pyplot
    pyplot.close("all")


def render(ax):
    ax.figure.savefig(io.BytesIO(), format="png", dpi=30)


def texts(ax):
    return [text.get_text() for text in ax.texts]


def clustering_of(source, numbers):
    vertices, numbers = hypercut.as_hypergraph(source).vertices, np.asarray(numbers, int)
    clusters = [frozenset(vertices[i] for i in np.flatnonzero(numbers == k)) for k in np.unique(numbers)]
    return hypercut.Clustering(vertices, numbers, tuple(clusters), hypercut.Part(frozenset(vertices)), ())


@pytest.mark.parametrize("name", CASES)
def test_every_plot_renders_on_the_axes_it_is_given(name):
    hypergraph, options = CASES[name]
    cut = hypercut.sparsest_cut(hypergraph, **options)
    axes = Figure().subplots(7)
    drawn = [
        plot.cut(hypergraph, cut, axes[0]),
        plot.convergence(cut, axes[1]),
        plot.embedding(cut, axes[2]),
        plot.sweep(hypergraph, cut, axes[3]),
        plot.edge_loads(hypergraph, cut, axes[4]),
        plot.profile([cut], axes[5]),
        plot.clusters(hypergraph, clustering_of(hypergraph, cut.mask), axes[6]),
    ]
    render(axes[0])
    assert drawn == list(axes)
    assert all(ax.has_data() or ax.texts for ax in axes)


def test_a_new_figure_is_made_without_axes(pyplot):
    ax = plot.cut(generators.cycle(4), {0})
    assert pyplot.fignum_exists(ax.figure.number)


def test_the_side_is_left_of_the_rest_and_no_vertices_coincide(ax):
    hypergraph = Hypergraph.undirected([range(20), range(15, 30)])
    plot.cut(hypergraph, range(12), ax)
    side, rest = (np.asarray(dots.get_offsets()) for dots in ax.collections[:2])
    assert (len(side), len(rest)) == (12, 18)
    assert side[:, 0].max() < rest[:, 0].min()
    assert len(np.unique(np.vstack((side, rest)).round(2), axis=0)) == 30


@pytest.mark.parametrize(("side", "heading"), [("a", 1), ("b", -1)])
def test_a_cut_arrow_leaves_the_side(ax, side, heading):
    pair = Hypergraph.directed([("a", "b"), ("b", "a")])
    plot.cut(pair, side, ax, pos={"a": (0, 0), "b": (1, 0)})
    (arrow,) = [arrow for arrow in ax.findobj(FancyArrowPatch) if same_color(arrow.get_edgecolor(), CUT)]
    start, _, end = arrow.get_path().vertices[:3]
    assert np.sign(end[0] - start[0]) == heading


def test_undirected_edges_have_no_arrows(ax):
    plot.cut(Hypergraph.undirected([{0, 1, 2}, {2, 3}]), {0}, ax)
    assert not ax.findobj(FancyArrowPatch)


def two_rings(size, bridges, weights=None):
    """Rings of a0, a1, … and b0, b1, …, with the named edges `bridges` between them."""
    rings = {f"{ring}{i}+": (f"{ring}{i}", f"{ring}{(i + 1) % size}") for ring in "ab" for i in range(size)}
    weights = [1] * len(rings) + list(weights or [1] * len(bridges))
    return Hypergraph.directed(rings | bridges, weights), {f"a{i}" for i in range(size)}


BRIDGES = {"ferry": ("a1", "b2"), "tunnel": (["a3", "b4"], ["a5", "b6", "b7"]), "return": ("b0", "a0")}


@pytest.mark.parametrize("size", [10, 30, 150, 1500])
def test_the_cut_edges_and_their_ends_are_named_at_every_size(ax, size):
    plot.cut(*two_rings(size, BRIDGES), ax)
    render(ax)
    assert {"ferry", "tunnel", "a1", "b2", "a3", "b6", "b7"} <= set(texts(ax))
    assert "return" not in texts(ax)


def test_a_bottleneck_joins_each_edge_to_its_own_ends(ax):
    plot.cut(*two_rings(150, BRIDGES), ax)
    at = {(np.sign(text.get_position()[0]), text.get_position()[1]): text.get_text() for text in ax.texts}
    lines = [line.get_xydata() for line in ax.lines]
    joined = {(at[0, line[0, 1]], at[np.sign(line[-1, 0]), line[-1, 1]]) for line in lines}
    assert joined == {("ferry", "a1"), ("ferry", "b2"), ("tunnel", "a3"), ("tunnel", "b6"), ("tunnel", "b7")}


def test_a_bottleneck_lists_the_heaviest_edges_and_counts_the_others(ax):
    bridges = {f"x{i}": (f"a{i}", f"b{i}") for i in range(1, 101)}
    plot.cut(*two_rings(150, bridges, range(1, 101)), ax)
    listed = sorted(int(text.split()[0][1:]) for text in texts(ax) if text.startswith("x"))
    left = 100 - len(listed)
    assert len(listed) > 5 and listed == list(range(left + 1, 101))
    assert f"{left} more cut edges, of weight {left * (left + 1) // 2:,}" in texts(ax)
    assert texts(ax).count(f"{left} more ends") == 2


def test_a_new_figure_grows_to_name_every_cut_edge(pyplot):
    bridges = {f"x{i}": (f"a{i}", f"b{i}") for i in range(100)}
    assert set(bridges) <= set(texts(plot.cut(*two_rings(150, bridges), labels=True)))


def test_a_large_cut_is_summarised_with_true_counts(ax):
    hypergraph, communities = generators.planted(20_000)
    plot.cut(hypergraph, communities == 0, ax)
    render(ax)
    out, back = (len(hypercut.evaluate(hypergraph, communities == side).cut_edges) for side in (0, 1))
    assert {f"{out} cut edges", f"back, and not cut: {back} edges", "side: 10,000 vertices"} <= set(texts(ax))
    assert len(ax.get_children()) < 300


@pytest.mark.parametrize("side", [[], range(100), range(200)])
def test_a_bottleneck_may_be_empty(ax, side):
    plot.cut(Hypergraph.directed([(150, 0)], vertices=range(200)), side, ax)
    render(ax)
    assert "0 cut edges" in texts(ax)


def test_a_map_is_to_scale_and_rings_the_cut_edges(ax):
    grid = nx.grid_2d_graph(40, 10)
    plot.cut(grid, {place for place in grid if place[0] < 15}, ax, pos={place: place for place in grid})
    render(ax)
    (rings,) = [line for line in ax.lines if len(line.get_xdata())]
    assert sorted(map(tuple, rings.get_xydata())) == [(14.5, y) for y in range(10)]
    assert ax.get_aspect() == 1 and len(ax.texts) == 10


def test_labels_can_be_forced_or_hidden():
    ring, axes = generators.cycle(50), Figure().subplots(3)
    for ax, labels in zip(axes, (None, True, False), strict=True):
        plot.cut(ring, range(3), ax, labels=labels)
    assert set(texts(axes[0])) == {"0", "1", "2", "3", "2 → 3"}
    assert [len(ax.texts) for ax in axes[1:]] == [51, 0]


def test_a_bottleneck_can_hide_its_names(ax):
    plot.cut(*two_rings(150, BRIDGES), ax, labels=False)
    assert not any(name in text for text in texts(ax) for name in ("ferry", "a1", "b2"))


@pytest.mark.parametrize("size", [10, 150])
def test_a_mapping_names_its_own_vertices_in_full(ax, size):
    names = {"a1": "nicotinamide adenine dinucleotide phosphate", "b2": "biotin", "absent": "x"}
    plot.cut(*two_rings(size, BRIDGES), ax, labels=names)
    assert {names["a1"], "biotin", "ferry"} <= set(texts(ax))
    assert not {"a1", "a3", "x"} & set(texts(ax))


def test_clusters_take_a_mapping_of_names(ax):
    path = nx.path_graph(6)
    plot.clusters(path, clustering_of(path, [0, 0, 0, 1, 1, 1]), ax, labels={0: "first", 5: "last"})
    assert set(texts(ax)) == {"first", "last"}


@pytest.mark.parametrize("size", [10, 150])
def test_idle_edges_are_counted_and_merged_ones_named_by_what_has_weight(ax, size):
    bridges = dict.fromkeys(["idle", "light", "busy"], ("a1", "b1")) | {"idle2": ("a2", "b2")}
    hypergraph, side = two_rings(size, bridges, [0, 1, 2, -0.0])
    plot.cut(hypergraph.simplified(), side, ax)
    text = "\n".join(texts(ax) + ax.get_legend_handles_labels()[1])
    assert "busy + light" in text and "1 cut edge" in text and "and 1 of weight 0" in text
    assert "idle" not in text and "-0" not in text


def test_every_merged_label_can_be_asked_for():
    names, axes = [f"r{i}" for i in range(6)], Figure().subplots(2)
    pair = Hypergraph.directed(dict.fromkeys(names, ("a", "b"))).simplified()
    assert "r0 + r1 + r2 + 3 more" in texts(plot.cut(pair, "a", axes[0]))
    assert " + ".join(names) in texts(plot.cut(pair, "a", axes[1], labels=True))


@pytest.mark.parametrize(
    ("graph", "name"),
    [
        (generators.cycle(200), "99 → 100"),
        (nx.path_graph(200), "99 \N{EN DASH} 100"),
        (nx.path_graph(200, nx.MultiDiGraph), "99 → 100"),
    ],
)
def test_an_edge_without_a_label_is_named_by_its_ends(ax, graph, name):
    assert name in texts(plot.cut(graph, range(100), ax))


def test_a_tangle_is_drawn_as_its_bottleneck_with_no_name_on_another(pyplot):
    bridges = {f"reaction {i}": ([f"a{i}", "a25"], [f"b{i}", "b25"]) for i in range(21)}
    ax = plot.cut(*two_rings(30, bridges))
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert set(bridges) <= set(texts(ax))
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_the_embedding_shows_vectors_or_says_that_there_are_none():
    cut, (without, given) = hypercut.sparsest_cut(generators.cycle(10)), Figure().subplots(2)
    plot.embedding(cut, without)
    assert "no vectors" in texts(without)[0] and not without.has_data()
    line = dataclasses.replace(cut.diagnostics, embedding=np.arange(10.0)[:, None])
    assert plot.embedding(dataclasses.replace(cut, diagnostics=line), given).get_ylabel() == "rank"


def test_convergence_takes_a_run_of_algorithm_1():
    ring, axes = generators.cycle(12), Figure().subplots(2)
    proof, cut = (hypercut.sdp.primal_dual(ring, alpha, max_iterations=40) for alpha in (1e-3, 1))
    bound, alpha = plot.convergence(proof, axes[0]).lines
    assert (bound.get_ydata()[-1], alpha.get_ydata()[0]) == (proof.lower_bound, pytest.approx(1e-3))
    best = plot.convergence(cut, axes[1]).lines[0].get_ydata()[-1]
    assert best == pytest.approx(hypercut.evaluate(ring, cut.mask).sparsity)
    render(axes[0])


def test_convergence_shows_the_alpha_at_which_each_flow_fitted(ax):
    cut = hypercut.sparsest_cut(generators.cycle(10))
    rounds = [(alpha, case, 0.04, 0, 0, 0, 0) for alpha, case in ((0.05, "2A"), (0.03, "2B"), (0.02, "1B"))]
    diagnostics = hypercut.Diagnostics._from_rounds(rounds, np.ones((10, 1)), np.zeros(10))
    plot.convergence(dataclasses.replace(cut, diagnostics=diagnostics), ax)
    drawn = {line.get_label(): line.get_xydata().tolist() for line in ax.lines[2:]}
    assert drawn == {"alpha": [[2, 0.03], [3, 0.02]]}


def test_no_bound_is_drawn_where_none_was_sought():
    cut, axes = hypercut.local_cut(nx.ring_of_cliques(9, 4), [0]), Figure().subplots(2)
    for ax in (plot.convergence(cut, axes[0]), plot.profile([cut], axes[1])):
        assert [line.get_label()[:8] for line in ax.lines] == ["best cut"]


def test_a_bisection_is_plotted_by_its_cut_weight_and_its_range():
    path, axes = nx.path_graph(10), Figure().subplots(3)
    limits = {"objective": "cut_weight", "imbalance": 0.2, "value": 1.0, "lower_bound": 1.0}
    cut = dataclasses.replace(hypercut.sparsest_cut(path), **limits)
    sizes, scores = plot.sweep(path, cut, axes[0], by=range(10)).lines[0].get_data()
    assert dict(zip(sizes[scores > 0], scores[scores > 0], strict=True)) == {4: 1, 5: 1, 6: 1}
    assert plot.profile([cut], axes[1]).lines[0].get_xdata() == pytest.approx([0.4])
    plot.convergence(cut, axes[2])
    assert {ax.get_ylabel() for ax in axes} == {"cut weight"}


def test_a_vertex_expansion_is_swept_over_the_neighbourhoods(ax):
    graph = hypercut.as_hypergraph(nx.complete_graph(6))
    cut = dataclasses.replace(hypercut.expansion(graph.neighbourhoods(), "uniform"), max_share=0.5)
    plot.sweep(graph, cut, ax, by=range(6))
    np.testing.assert_allclose(ax.lines[0].get_ydata(), [5, 2, 1, np.nan, np.nan])
    np.testing.assert_allclose(ax.lines[1].get_ydata(), [np.nan, np.nan, 1, 2, 5])


def test_a_sweep_over_other_edge_weights_is_refused(ax):
    ring = generators.cycle(6)
    with pytest.raises(hypercut.InputError, match="other edges or edge weights"):
        plot.sweep(ring.reweighted([2] * 6), hypercut.sparsest_cut(ring), ax)


def test_labels_are_never_read_as_mathematics():
    names = [r"$\nonsense{$", "$x^2$", "a_b", "<b>"]
    ring = Hypergraph.directed({name: (name, names[i - 1]) for i, name in enumerate(names)})
    cut = hypercut.sparsest_cut(ring)
    loaded = dataclasses.replace(cut, diagnostics=dataclasses.replace(cut.diagnostics, edge_load=np.ones(4)))
    drawing, loads = Figure().subplots(2)
    plot.cut(ring, cut, drawing)
    plot.edge_loads(ring, loaded, loads)
    render(drawing)
    assert set(texts(drawing)) == {tick.get_text() for tick in loads.get_xticklabels()} == set(names)


def test_a_bottleneck_never_reads_labels_as_mathematics(ax):
    names = [rf"$\nonsense{{{i}$" for i in range(100)]
    plot.cut(Hypergraph.directed({name: (names[i - 1], name) for i, name in enumerate(names)}), names[:9], ax)
    render(ax)
    assert names[9] in texts(ax)


def test_convergence_skips_rounds_without_a_cut(ax):
    cut = hypercut.sparsest_cut(generators.cycle(10))
    rounds = {"value": np.array([np.inf, 0.1, 0.04]), "lower_bound": np.array([0, 0, 0.04])}
    plot.convergence(dataclasses.replace(cut, diagnostics=dataclasses.replace(cut.diagnostics, **rounds)), ax)
    np.testing.assert_allclose(ax.lines[0].get_ydata(), [np.nan, 0.1, 0.04])
    np.testing.assert_allclose(ax.lines[1].get_ydata(), [0, 0, 0.04])


@pytest.mark.parametrize("penalty", [None, 1.5])
@pytest.mark.parametrize("solve", [hypercut.sparsest_cut, hypercut.expansion])
def test_the_sweep_agrees_with_evaluate(ax, solve, penalty):
    rng = np.random.default_rng(0)
    edges = [(rng.choice(14, rng.integers(4)), rng.choice(14, rng.integers(4))) for _ in range(80)]
    hypergraph = Hypergraph.directed(edges, rng.random(80), vertices=range(14))
    cut, keys = solve(hypergraph, "degree", penalty=penalty, certify=False), rng.random(14)
    plot.sweep(hypergraph, cut, ax, by=dict(enumerate(keys)))
    prefixes = [keys <= key for key in np.sort(keys)[:-1]]
    for line, sides in zip(ax.lines, (prefixes, [~side for side in prefixes]), strict=False):
        scores = [
            getattr(hypercut.evaluate(hypergraph, side, "degree", penalty=penalty), cut.objective)
            for side in sides
        ]
        np.testing.assert_allclose(line.get_ydata(), scores)


def test_the_sweep_leaves_out_unbalanced_splits(ax):
    ring = generators.cycle(10)
    plot.sweep(ring, hypercut.sparsest_cut(ring, balance=0.4), ax, by=range(10))
    sizes, scores = ax.lines[0].get_data()
    assert sizes[np.isfinite(scores)].tolist() == [4, 5, 6]


def test_the_sweep_leaves_out_splits_that_misplace_a_fixed_vertex(ax):
    path = nx.path_graph(10)
    plot.sweep(path, hypercut.sparsest_cut(path, inside=[6], outside=[2]), ax, by=range(10))
    as_side, as_rest = (
        sizes[np.isfinite(scores)] for sizes, scores in (line.get_data() for line in ax.lines[:2])
    )
    assert (as_side.tolist(), as_rest.tolist()) == ([], [3, 4, 5, 6])


def test_edge_loads_are_shares_of_the_weights(ax):
    ring = Hypergraph.directed([(0, 1), (1, 2), (2, 0), (0, 2)], [1, 2, 4, 0])
    cut = hypercut.sparsest_cut(ring)
    diagnostics = dataclasses.replace(cut.diagnostics, edge_load=np.array([1.0, 1, 1, 0]))
    plot.edge_loads(ring, dataclasses.replace(cut, diagnostics=diagnostics), ax)
    assert [bar.get_height() for bar in sorted(ax.patches, key=lambda bar: bar.get_x())] == [1, 0.5, 0.25]


@pytest.mark.parametrize("share", [0, 0.25])
def test_edge_loads_add_up_by_distance_from_the_cut(ax, share):
    ladder = nx.ladder_graph(10)
    cut = hypercut.sparsest_cut(ladder)
    loads = dataclasses.replace(cut.diagnostics, edge_load=np.full(ladder.number_of_edges(), share))
    plot.edge_loads(ladder, dataclasses.replace(cut, diagnostics=loads), ax)
    # Each step has a rung and two rails, but the last has only the rung.
    weights = {step: {0: 2, 5: 1}.get(abs(step), 3) for step in range(-5, 6)}
    expected = [(step, part * weight) for step, weight in weights.items() for part in (share, 1)]
    assert sorted((round(bar.get_center()[0]), bar.get_height()) for bar in ax.patches) == expected
    assert ("loads no edge" in texts(ax)[0]) == (share == 0)
    assert ("cut, 25% full" in ax.get_legend_handles_labels()[1]) == (share > 0)


def test_the_profile_is_drawn_in_order_of_balance(ax):
    cuts = hypercut.profile(nx.lollipop_graph(8, 4), balances=[0.4, 0, 0.2])
    plot.profile(cuts, ax)
    for line, field in zip(ax.lines, ("value", "lower_bound"), strict=True):
        assert line.get_xydata().tolist() == sorted([cut.balance or 0, getattr(cut, field)] for cut in cuts)


def test_the_profile_draws_between_balances_only_what_holds_there(ax):
    low, high = cuts = hypercut.profile(nx.lollipop_graph(8, 4), balances=[0, 0.4])
    best, bound = (line.get_path().vertices.tolist() for line in plot.profile(cuts, ax).lines)
    assert best == [[0, low.value], [0, high.value], [0.4, high.value]]
    assert bound == [[0, low.lower_bound], [0.4, low.lower_bound], [0.4, high.lower_bound]]


def test_each_cluster_has_its_own_look(ax):
    caves = nx.connected_caveman_graph(9, 5)
    plot.clusters(caves, clustering_of(caves, [vertex // 5 for vertex in caves]), ax)
    render(ax)
    handles, names = ax.get_legend_handles_labels()
    assert names == [f"cluster {number} (5)" for number in range(9)]
    assert len({(handle.get_color(), handle.get_marker()) for handle in handles}) == 9


@pytest.mark.parametrize("directed", [True, False])
def test_the_matrix_holds_the_weight_between_clusters(ax, directed):
    hypergraph, numbers = generators.random(200, 600, directed=directed), np.arange(200) % 3
    plot.clusters(hypergraph, clustering_of(hypergraph, numbers), ax)
    render(ax)
    expected = collections.Counter()
    for edge in range(hypergraph.num_edges):
        tail, head = ({vertex % 3 for vertex in side} for side in hypergraph.edge(edge))
        expected.update((j, i) for i in tail for j in head if i != j or len(tail | head) == 1)
    assert {text.get_position(): int(text.get_text()) for text in ax.texts} == expected


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda ring, cut, ax: plot.cut(generators.cycle(5), cut, ax), "other vertices"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax.figure), "matplotlib Axes"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax, pos={0: (0, 0)}), "vertex 1"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax, pos=[1]), "mapping"),
        (lambda ring, cut, ax: plot.cut(Hypergraph.directed([]), [], ax), "no vertices"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax, labels=["a"]), "mapping from vertex to name"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax, labels={"0": "a"}), "names no vertex"),
        (lambda ring, cut, ax: plot.profile([cut, dataclasses.replace(cut, max_share=0.5)], ax), "max_share"),
        (lambda ring, cut, ax: plot.convergence(ring, ax), "expected a Cut"),
        (lambda ring, cut, ax: plot.sweep(ring, cut, ax, by=[1, 2]), "each of 4 vertices"),
        (lambda ring, cut, ax: plot.sweep(ring, cut, ax, by={0: 1}), "vertex 1"),
        (
            lambda ring, cut, ax: plot.edge_loads(
                Hypergraph.directed([*map(ring.edge, range(4)), (0, 0)]), cut, ax
            ),
            "4 edges, not 5",
        ),
        (lambda ring, cut, ax: plot.profile(cut, ax), "sequence of Cut"),
        (lambda ring, cut, ax: plot.profile([], ax), "no cuts"),
        (lambda ring, cut, ax: plot.profile([cut, hypercut.expansion(ring)], ax), "objective"),
        (lambda ring, cut, ax: plot.clusters(ring, cut, ax), "expected a Clustering"),
        (
            lambda ring, cut, ax: plot.clusters(nx.path_graph(5), hypercut.cluster(ring, 2), ax),
            "other vertices",
        ),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(ax, call, cause):
    ring = generators.cycle(4)
    with pytest.raises(hypercut.HypercutError, match=cause):
        call(ring, hypercut.sparsest_cut(ring), ax)


@pytest.mark.filterwarnings("default")
def test_the_manual_makes_the_pictures_that_it_shows(pyplot, tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "plots.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert {path.name for path in tmp_path.iterdir()} == set(re.findall(r"\(images/(.*?)\)", page))


def test_matplotlib_is_needed_only_to_draw():
    script = """
import sys
sys.modules["matplotlib"] = sys.modules["networkx"] = None
import hypercut.plot
try:
    hypercut.plot.cut(hypercut.generators.cycle(4), {0})
except hypercut.MissingExtraError as error:
    print(error)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "pip install matplotlib" in run.stdout
